package dev.sonde.simulators.pest;

import dev.sonde.simulators.extraction.LineReader;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * One reading of an output file by its instructions, in one dialect and with one choice of
 * delimiters.
 */
final class InstructionInterpreter {
  private final InstructionFile source;
  private final Dialect dialect;
  private final Charset charset;
  private final Map<String, String> words = new LinkedHashMap<>();
  private final List<String> cuts = new ArrayList<>();
  private Optional<String> fault = Optional.empty();

  private InstructionInterpreter(InstructionFile source, Dialect dialect, Charset charset) {
    this.dialect = dialect;
    this.source = source;
    this.charset = charset;
  }

  static InstructionInterpreter over(
      Path file,
      InstructionFile source,
      List<List<Instruction>> groups,
      Dialect dialect,
      String delimiters)
      throws IOException {
    var pass = new InstructionInterpreter(source, dialect, LineReader.charset(file));
    try (var lines =
        new LineReader(
            file, source.read(), pass.isWide() ? pass.charset : StandardCharsets.ISO_8859_1)) {
      var cursor = new OutputCursor(lines, dialect, delimiters);
      for (int i = 0; i < groups.size() && pass.fault.isEmpty(); i++) {
        pass.follow(groups.get(i), cursor, lines);
      }
    }
    return pass;
  }

  /** By each observation's name in lower case, what was read for it before any fault. */
  Map<String, String> words() {
    return words;
  }

  Optional<String> fault() {
    return fault;
  }

  private void follow(List<Instruction> group, OutputCursor cursor, LineReader lines)
      throws IOException {
    List<String> leading =
        group.stream()
            .takeWhile(item -> item.kind() == Instruction.Kind.MARKER)
            .map(Instruction::text)
            .toList();
    Instruction item = group.get(0);
    try {
      int i = 0;
      while (i < group.size()) {
        item = group.get(i);
        if (i == 0 && !leading.isEmpty()) {
          search(leading, cursor);
          i = leading.size();
          continue;
        }
        if (startsOverIfMissed(group, i)) {
          i = cursor.pass(asInFile(item.text())) ? i + 1 : 0;
          continue;
        }
        Optional<Instruction> next =
            i + 1 < group.size() ? Optional.of(group.get(i + 1)) : Optional.empty();
        execute(item, next, cursor);
        i++;
      }
    } catch (OutputCursor.Mismatch mismatch) {
      fault =
          Optional.of(
              "%s:%d: %s (%sline %d of %s)"
                  .formatted(
                      source.read(),
                      Math.max(1, lines.number()),
                      mismatch.getMessage(),
                      item.reads() ? item.text() + ", " : "",
                      item.line(),
                      source.from().getFileName()));
    }
  }

  /**
   * Whether this item is a marker that comes before any observation: if it is missed, PEST++ starts
   * the group again, further down.
   */
  private boolean startsOverIfMissed(List<Instruction> group, int index) {
    return dialect == Dialect.PESTPP
        && group.get(index).kind() == Instruction.Kind.MARKER
        && group.stream().limit(index).noneMatch(Instruction::reads);
  }

  /** Goes to the next line that has all of these markers, in order. */
  private void search(List<String> markers, OutputCursor cursor)
      throws IOException, OutputCursor.Mismatch {
    List<String> texts = markers.stream().map(this::asInFile).toList();
    do {
      if (!cursor.advance()) {
        throw new OutputCursor.Mismatch(
            "the file ends before a line with "
                + markers.stream()
                    .map(MessageExcerpts::quoted)
                    .collect(Collectors.joining(" and then ")));
      }
    } while (!texts.stream().allMatch(cursor::pass));
  }

  private void execute(Instruction item, Optional<Instruction> next, OutputCursor cursor)
      throws IOException, OutputCursor.Mismatch {
    switch (item.kind()) {
      case ADVANCE -> {
        for (int i = 0; i < item.first(); i++) {
          if (!cursor.advance()) {
            throw new OutputCursor.Mismatch("the file ends too early for l" + item.first());
          }
        }
      }
      case MARKER -> {
        if (!cursor.pass(asInFile(item.text()))) {
          throw new OutputCursor.Mismatch(
              "the rest of the line has no " + MessageExcerpts.quoted(item.text()));
        }
      }
      case WHITESPACE -> cursor.whitespace();
      case TAB -> cursor.tab(item.first());
      case FIXED -> {
        // Fortran's fields may touch, and then the next one has the rest.
        boolean touches =
            next.filter(
                    after ->
                        after.kind() == Instruction.Kind.FIXED && after.first() == item.last() + 1)
                .isPresent();
        Optional<String> whole =
            touches || item.isDummy() ? Optional.empty() : cursor.cutBy(item.first(), item.last());
        String word = cursor.fixed(item.first(), item.last());
        keep(item, word);
        if (whole.isPresent()) {
          noteCut(item, word, whole.get());
        }
      }
      case SEMI_FIXED -> keep(item, cursor.semiFixed(item.first(), item.last()));
      case NON_FIXED ->
          keep(
              item,
              cursor.nonFixed(
                  next.filter(after -> after.kind() == Instruction.Kind.MARKER)
                      .map(after -> asInFile(after.text()))));
    }
  }

  /**
   * Records an observation's word. A Fortran overflow spoils only that observation; any other word
   * that is no number means that the cursor is in the wrong place.
   */
  private void keep(Instruction item, String word) throws OutputCursor.Mismatch {
    if (item.isDummy()) {
      return;
    }
    if (NumberText.parse(word).isEmpty() && !word.matches("\\*++")) {
      throw new OutputCursor.Mismatch(
          MessageExcerpts.quoted(
                  isWide() ? word : new String(word.getBytes(StandardCharsets.ISO_8859_1), charset))
              + " is not a number");
    }
    words.put(InstructionFile.fold(item.text()), word);
  }

  /**
   * A lost sign or exponent is a fault. Lost digits may belong to a field that touches this one, so
   * they are only noted.
   */
  private void noteCut(Instruction item, String word, String whole) throws OutputCursor.Mismatch {
    String cut =
        "columns %d to %d cut through %s, and read %s; widen them"
            .formatted(item.first(), item.last(), whole, word);
    UnaryOperator<String> exponent =
        number -> number.replaceFirst("^[^eEdD]*[eEdD]?\\+?(-?)0*", "$1").replaceFirst("^-$", "");
    if (whole.equals("-" + word) || !exponent.apply(whole).equals(exponent.apply(word))) {
      throw new OutputCursor.Mismatch(cut);
    }
    if (!NumberText.parse(whole).equals(NumberText.parse(word))) {
      cuts.add(
          "%s:%d: for %s in %s, %s, unless two numbers touch there."
              .formatted(
                  source.from().getFileName(), item.line(), item.text(), source.read(), cut));
    }
  }

  /** Where fixed columns hold only some of a number's digits. */
  List<String> cuts() {
    return cuts;
  }

  /** PEST's columns are bytes, as Fortran's are, so the file is read byte by byte. */
  private String asInFile(String marker) {
    return isWide() ? marker : new String(marker.getBytes(charset), StandardCharsets.ISO_8859_1);
  }

  private boolean isWide() {
    return charset.name().startsWith("UTF-16");
  }
}
