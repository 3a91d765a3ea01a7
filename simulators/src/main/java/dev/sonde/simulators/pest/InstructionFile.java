package dev.sonde.simulators.pest;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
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
 * @param delimiters what counts as a blank besides one; if empty, PEST's and PEST++'s are both
 *     tried
 */
public record InstructionFile(Path from, String read, Optional<String> delimiters) {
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
    List<List<Instruction>> groups = parse();
    observations(groups);
    InstructionInterpreter pass =
        InstructionInterpreter.over(file, this, groups, delimiters.orElse(""));
    if (delimiters.isEmpty() && pass.metComma()) {
      pass = choose(pass, InstructionInterpreter.over(file, this, groups, ","));
    }
    if (pass.fault().isPresent()) {
      throw new BadInputException(pass.fault().get());
    }
    return pass.words();
  }

  /**
   * Chooses between the readings with PEST's and PEST++'s delimiters, since the instructions do not
   * say which program they were written for.
   */
  private InstructionInterpreter choose(
      InstructionInterpreter pest, InstructionInterpreter plusPlus) {
    if (pest.fault().isPresent()) {
      return plusPlus.fault().isEmpty() || plusPlus.words().size() > pest.words().size()
          ? plusPlus
          : pest;
    }
    if (plusPlus.fault().isEmpty()) {
      pest.words()
          .forEach(
              (name, word) -> {
                if (!word.equals(plusPlus.words().get(name))) {
                  throw new BadInputException(
                      "%s: %s is %s to PEST, but %s to PEST++, which takes commas for blanks; beside read, add delimiters = \"\" for the first, or \",\""
                          .formatted(read, name, word, plusPlus.words().get(name)));
                }
              });
    }
    return pest;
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
