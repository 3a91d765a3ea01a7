package dev.sonde.store;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Each output's Q² at each fit, the numbers first: a line a fit, after the key of its snapshot.
 * Only charts read it, so a line that is damaged is passed over.
 */
public final class LearningCurve {

  private LearningCurve() {}

  static void note(StudyFolder folder, SavedSnapshot snapshot) {
    String line =
        Stream.concat(
                snapshot.outputs().stream()
                    .map(
                        output ->
                            (output.isApproximate() ? output.fittedOn() : output.accuracy().count())
                                + ":"
                                + (float) output.accuracy().q2()),
                snapshot.fields().stream()
                    .map(field -> field.accuracy().count() + ":" + (float) field.accuracy().q2()))
            .collect(Collectors.joining(" ", snapshot.key() + " ", "\n"));
    folder.io(
        () ->
            Files.writeString(
                folder.learning(), line, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  /** Of one output: its Q² by the runs that its fit had seen. */
  public static NavigableMap<Integer, Double> of(StudyFolder folder, String key, int output) {
    NavigableMap<Integer, Double> steps = new TreeMap<>();
    for (String line :
        folder.io(
            () ->
                Files.exists(folder.learning())
                    ? Files.readAllLines(folder.learning(), StandardCharsets.ISO_8859_1)
                    : List.<String>of())) {
      String[] words = line.split(" ", -1);
      if (words[0].equals(key)
          && words.length > output + 1
          && words[output + 1].matches("\\d{1,9}:-?\\d+\\.\\d+(E-?\\d+)?")) {
        String[] parts = words[output + 1].split(":", -1);
        steps.put(Integer.valueOf(parts[0]), Double.valueOf(parts[1]));
      }
    }
    return steps;
  }
}
