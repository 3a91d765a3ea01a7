package dev.sonde.simulators.pest;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an instruction file into its lines of items, with continuations joined. */
final class InstructionParser {
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\s*+[pj]if\\s*+([^\\s\\p{L}\\p{N}!\\[\\]():&])\\s*+");
  private static final Pattern MOVE = Pattern.compile("(?i)([lt])(\\d{1,9})");
  private static final Pattern NON_FIXED = Pattern.compile("!([^!]++)!");
  private static final Pattern COLUMNS =
      Pattern.compile("(?:\\[(.+)]|\\((.+)\\))(\\d{1,9}):(\\d{1,9})");

  private final Path file;
  private final List<List<Instruction>> groups = new ArrayList<>();
  private int line = 1;

  private InstructionParser(Path file) {
    this.file = file;
  }

  static List<List<Instruction>> parse(Path file) {
    var parser = new InstructionParser(file);
    List<String> lines = TextFile.lines(file);
    Matcher header = HEADER.matcher(lines.get(0));
    if (!header.matches()) {
      throw parser.bad(
          "an instruction file starts with pif and a marker, which is no letter, digit or one of ![]():&; write pif @");
    }
    for (String text : lines.subList(1, lines.size())) {
      parser.line++;
      parser.add(text.strip(), header.group(1).charAt(0));
    }
    return parser.groups;
  }

  private void add(String text, char marker) {
    boolean continued = text.startsWith("&");
    var items = new ArrayList<Instruction>();
    int at = continued ? 1 : 0;
    while (at < text.length()) {
      int end = at + 1;
      if (text.charAt(at) == marker) {
        end = text.indexOf(marker, end) + 1;
        if (end <= at + 2) {
          throw bad(
              (end == 0
                      ? "a marker %s is not closed on its line; close it."
                      : "two markers %s have no text between them; remove them.")
                  .formatted(marker));
        }
        items.add(
            new Instruction(Instruction.Kind.MARKER, text.substring(at + 1, end - 1), 0, 0, line));
      } else if (!Character.isWhitespace(text.charAt(at))) {
        while (end < text.length()
            && text.charAt(end) != marker
            && !Character.isWhitespace(text.charAt(end))) {
          end++;
        }
        items.add(item(text.substring(at, end)));
      }
      at = end;
    }
    if (continued) {
      if (groups.isEmpty()) {
        throw bad("& has no line before it to continue; remove it.");
      }
      groups.get(groups.size() - 1).addAll(items);
    } else if (!items.isEmpty()) {
      if (items.get(0).kind() != Instruction.Kind.ADVANCE
          && items.get(0).kind() != Instruction.Kind.MARKER) {
        throw bad("the line does not say where to read; start it with l1, a marker or &.");
      }
      groups.add(items);
    }
  }

  private Instruction item(String word) {
    if (word.equalsIgnoreCase("w")) {
      return new Instruction(Instruction.Kind.WHITESPACE, "", 0, 0, line);
    }
    Matcher item = NON_FIXED.matcher(word);
    if (item.matches()) {
      return new Instruction(Instruction.Kind.NON_FIXED, item.group(1), 0, 0, line);
    }
    if (item.usePattern(MOVE).matches()) {
      int count = Integer.parseInt(item.group(2));
      if (count == 0) {
        throw bad(word + " goes nowhere; count from 1.");
      }
      return new Instruction(
          item.group(1).equalsIgnoreCase("l") ? Instruction.Kind.ADVANCE : Instruction.Kind.TAB,
          "",
          count,
          0,
          line);
    }
    if (!item.usePattern(COLUMNS).matches()) {
      throw bad(
          MessageExcerpts.quoted(word)
              + " is not an instruction; use l1, a marker, w, t1, !name!, [name]1:8 or (name)1:8.");
    }
    int first = Integer.parseInt(item.group(3));
    int last = Integer.parseInt(item.group(4));
    if (first == 0 || last < first) {
      throw bad(
          MessageExcerpts.quoted(word) + " has no columns; count from 1, and put the lower first.");
    }
    return word.startsWith("[")
        ? new Instruction(Instruction.Kind.FIXED, item.group(1), first, last, line)
        : new Instruction(Instruction.Kind.SEMI_FIXED, item.group(2), first, last, line);
  }

  private BadInputException bad(String problem) {
    return new BadInputException(file + ":" + line + ": " + problem);
  }
}
