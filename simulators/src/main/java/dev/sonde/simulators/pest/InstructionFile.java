package dev.sonde.simulators.pest;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.simulators.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A PEST instruction file, and the file of a run that it reads.
 *
 * @param from an absolute path
 * @param read relative to the run's folder
 * @param dialect if empty, the file is read by PEST's rules and checked against PEST++'s
 * @param delimiters what counts as a blank besides a space and a tab
 */
public record InstructionFile(
    Path from, String read, Optional<Dialect> dialect, Optional<String> delimiters) {
  /** PEST's names ignore case. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Checks the instruction file, and gives the line of each observation by its folded name. */
  public Map<String, Integer> observations() {
    return observations(parse());
  }

  /** By folded name, the word that each observation has in this file: a number, or asterisks. */
  public Map<String, String> apply(Path file) throws IOException {
    return follow(file).words();
  }

  /** Where its fixed columns hold only some of a number's digits in this file. */
  public List<String> cuts(Path file) throws IOException {
    return follow(file).cuts();
  }

  private InstructionInterpreter follow(Path file) throws IOException {
    List<List<Instruction>> groups = parse();
    observations(groups);
    String blanks = delimiters.orElse("");
    InstructionInterpreter pass =
        InstructionInterpreter.over(file, this, groups, dialect.orElse(Dialect.PEST), blanks);
    if (dialect.isEmpty() && delimiters.isEmpty() && pass.fault().isPresent()) {
      InstructionInterpreter commas =
          InstructionInterpreter.over(file, this, groups, Dialect.PEST, ",");
      if (commas.fault().isEmpty() || commas.words().size() > pass.words().size()) {
        pass = commas;
        blanks = ",";
      }
    }
    if (mayBeForPestPlusPlus(groups)) {
      compare(
          pass,
          blanks,
          InstructionInterpreter.over(file, this, groups, Dialect.PESTPP, blanks.replace(",", "")));
    }
    if (pass.fault().isPresent()) {
      throw new BadInputException(pass.fault().get());
    }
    return pass;
  }

  /** PEST++ has neither tabs nor continuations, and a comma always parts its numbers. */
  private boolean mayBeForPestPlusPlus(List<List<Instruction>> groups) {
    return dialect.isEmpty()
        && delimiters.orElse(",").contains(",")
        && groups.stream()
            .allMatch(
                group ->
                    group.stream()
                        .allMatch(
                            item ->
                                item.kind() != Instruction.Kind.TAB
                                    && item.line() == group.get(0).line()));
  }

  /**
   * Throws if PEST++ reads the file otherwise, since the instructions do not say which program they
   * were written for. {@code blanks} are those that {@code pest} was read with.
   */
  private void compare(
      InstructionInterpreter pest, String blanks, InstructionInterpreter plusPlus) {
    if (plusPlus.fault().isPresent()) {
      return;
    }
    String others = blanks.replace(",", "");
    String forPlusPlus =
        "dialect = pestpp"
            + (delimiters.isEmpty()
                ? ""
                : others.isEmpty()
                    ? " and no delimiters"
                    : " with delimiters = \"%s\"".formatted(others));
    for (var observation : plusPlus.words().entrySet()) {
      String word = pest.words().get(observation.getKey());
      if (word == null) {
        throw new BadInputException(
            "%s; PEST++ reads %s as %s, so if the instructions are for PEST++, put %s beside read"
                .formatted(
                    pest.fault().orElseThrow(),
                    observation.getKey(),
                    observation.getValue(),
                    forPlusPlus));
      }
      if (!NumberText.parse(word).equals(NumberText.parse(observation.getValue()))) {
        throw new BadInputException(
            "%s: %s is %s to PEST%s, but %s to PEST++; beside read, put dialect = pest%s for the first, or %s for the second"
                .formatted(
                    read,
                    observation.getKey(),
                    word,
                    blanks.isEmpty() ? "" : " with commas as blanks",
                    observation.getValue(),
                    blanks.isEmpty() ? "" : " with delimiters = \"%s\"".formatted(blanks),
                    forPlusPlus));
      }
    }
  }

  private List<List<Instruction>> parse() {
    try {
      return InstructionParser.parse(from);
    } catch (OutOfMemoryError e) {
      throw TextFile.outOfMemory(from, e);
    }
  }

  private Map<String, Integer> observations(List<List<Instruction>> groups) {
    var lines = new LinkedHashMap<String, Integer>();
    groups.stream()
        .flatMap(List::stream)
        .filter(item -> item.reads() && !item.isDummy())
        .forEach(
            item -> {
              Integer earlier = lines.putIfAbsent(fold(item.text()), item.line());
              if (earlier != null) {
                throw new BadInputException(
                    "%s:%d: %s is read on line %d already; rename one, or call it dum."
                        .formatted(
                            from, item.line(), MessageExcerpts.quoted(item.text()), earlier));
              }
            });
    return lines;
  }
}
