package dev.sonde.simulators.pest;

/**
 * One item of an instruction file.
 *
 * @param text a marker's text, or an observation's name
 * @param first the number of lines to advance, or a column counted from 1
 * @param last the last column of a fixed or semi-fixed observation
 * @param line of the instruction file
 */
record Instruction(Kind kind, String text, int first, int last, int line) {
  enum Kind {
    ADVANCE,
    MARKER,
    WHITESPACE,
    TAB,
    FIXED,
    SEMI_FIXED,
    NON_FIXED
  }

  boolean reads() {
    return kind == Kind.FIXED || kind == Kind.SEMI_FIXED || kind == Kind.NON_FIXED;
  }

  boolean isDummy() {
    return text.equalsIgnoreCase("dum");
  }
}
