package dev.sonde.simulators.slurm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What sonde has to know of the user's options for sbatch. */
public final class SbatchOptions {
  private record Reserved(String name, String letter, String why) {}

  /**
   * The signal that Slurm sends before a job's time limit.
   *
   * @param name a number, or a name without SIG
   * @param toBatchShell it goes to the job's script alone, and not to the job's steps
   */
  record Signal(String name, boolean toBatchShell) {
    boolean isTermination() {
      return name.equals("TERM") || name.equals("15");
    }
  }

  private static final String STREAMS = "a run prints to stdout.txt and stderr.txt in its folder";
  private static final String NO_JOB = "with it no job is submitted";
  private static final List<Reserved> RESERVED =
      List.of(
          new Reserved(
              "array",
              "a",
              "each run is a job of its own, and simulator.slots says how many at once"),
          new Reserved("wait", "W", "sonde watches the jobs itself"),
          new Reserved("wrap", "", "a job runs simulator.setup and simulator.command"),
          new Reserved("chdir", "D", "each run works in a folder of its own"),
          new Reserved(
              "job-name", "J", "sonde finds its jobs by their names, so label them with --comment"),
          new Reserved("output", "o", STREAMS),
          new Reserved("error", "e", STREAMS),
          new Reserved("open-mode", "", STREAMS),
          new Reserved("input", "i", "a run's standard input is empty"),
          new Reserved("quiet", "Q", "sonde reads the job's id from what sbatch prints"),
          new Reserved("test-only", "", NO_JOB),
          new Reserved("help", "h", NO_JOB),
          new Reserved("usage", "", NO_JOB),
          new Reserved("version", "V", NO_JOB));

  /** Letters that take no value may stand before another, as in -vW. */
  private static final Pattern SHORT = Pattern.compile("-[HOsv]*(\\w)(.*)", Pattern.DOTALL);

  private static final Pattern LONG = Pattern.compile("--([\\w-]+)(?:=(.*))?", Pattern.DOTALL);

  private static final Pattern SIGNAL =
      Pattern.compile("(?:([RB]+):)?(?:SIG)?([A-Z0-9]+)(?:@\\d+)?");

  private SbatchOptions() {}

  /** A sentence for each word that cannot be passed on, to follow "simulator.sbatch". */
  public static List<String> faults(List<String> words) {
    List<String> faults = new ArrayList<>();
    boolean valueMayFollow = false;
    for (String word : words) {
      Matcher letter = SHORT.matcher(word);
      Matcher name = LONG.matcher(word);
      boolean isShort = letter.matches();
      boolean isLong = name.matches();
      if (word.contains("\0")
          || word.equals(":")
          || word.equals("--")
          || !(isShort || isLong || valueMayFollow)) {
        faults.add(
            "has \"%s\", which is not an option; write options as in --partition=short."
                .formatted(word));
      }
      // sbatch takes the start of a name for the name.
      RESERVED.stream()
          .filter(
              file ->
                  isLong
                      ? file.name().startsWith(name.group(1))
                      : isShort && file.letter().equals(letter.group(1)))
          .findFirst()
          .ifPresent(file -> faults.add("has %s; remove it: %s.".formatted(word, file.why())));
      valueMayFollow = isLong ? name.group(2) == null : isShort && letter.group(2).isEmpty();
    }
    return faults;
  }

  /** The value of --clusters, which queries and cancels need too. */
  static Optional<String> clusters(List<String> words) {
    return value(words, "clusters?", "M");
  }

  /** What --signal asks for; empty too if sbatch will refuse its value. */
  static Optional<Signal> signal(List<String> words) {
    return value(words, "sig(n|na|nal)?", "")
        .map(value -> SIGNAL.matcher(value.toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches)
        .map(match -> new Signal(match.group(2), String.valueOf(match.group(1)).contains("B")));
  }

  /** The last value of the option with one of these names, or with this letter. */
  private static Optional<String> value(List<String> words, String names, String shortName) {
    String value = null;
    for (int i = 0; i < words.size(); i++) {
      Matcher letter = SHORT.matcher(words.get(i));
      Matcher name = LONG.matcher(words.get(i));
      String next = i + 1 < words.size() ? words.get(i + 1) : "";
      if (name.matches() && name.group(1).matches(names)) {
        value = Objects.requireNonNullElse(name.group(2), next);
      } else if (letter.matches() && letter.group(1).equals(shortName)) {
        value = letter.group(2).isEmpty() ? next : letter.group(2);
      }
    }
    return Optional.ofNullable(value);
  }
}
