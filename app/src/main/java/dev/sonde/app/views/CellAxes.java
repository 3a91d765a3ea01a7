package dev.sonde.app.views;

import dev.sonde.config.study.CellLayout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which of a field's coordinates a chart goes by.
 *
 * @param shown none, for cells in their order; one, for a curve; or across and up, for a map
 * @param others those that may set layers of a map apart
 */
record CellAxes(List<String> shown, List<String> others) {
  private static final String UNIT = "(?:[ _(\\[].*)?";
  private static final Predicate<String> EAST =
      named("lon|long|longitude|rlon|nav_lon|x|easting|east|col|column");
  private static final Predicate<String> NORTH =
      named("lat|latitude|rlat|nav_lat|y|northing|north|row");
  private static final Predicate<String> TIME =
      named("t|time|date|day|days|doy|hour|hours|week|month|year|step|age");
  private static final Predicate<String> LABEL =
      Pattern.compile("(?i)(?:.*[ _])?(?:id|index|idx|no|nr|number)\\.?|node|element|point|n")
          .asMatchPredicate();
  static final Predicate<String> LATITUDE = named("lat|latitude|nav_lat");
  static final Predicate<String> DOWNWARD = named("depth|plev|pressure");
  private static final Predicate<String> INDEX = Pattern.compile("i\\d+").asMatchPredicate();

  static CellAxes of(CellLayout layout) {
    Map<String, double[]> all = layout.coordinates();
    List<String> names =
        all.keySet().stream()
            .filter(name -> !LABEL.test(name))
            .filter(
                name ->
                    Arrays.stream(all.get(name))
                            .filter(Double::isFinite)
                            .distinct()
                            .limit(2)
                            .count()
                        > 1)
            .toList();
    Optional<String> east = names.stream().filter(EAST).findFirst();
    Optional<String> north = names.stream().filter(NORTH).findFirst();
    List<String> monotone =
        names.stream().filter(name -> isMonotone(Objects.requireNonNull(all.get(name)))).toList();
    if (east.isPresent() && north.isPresent()) {
      return map(names, east.get(), north.get());
    }
    if (names.size() == 1 || !monotone.isEmpty()) {
      List<String> candidates = monotone.isEmpty() ? names : monotone;
      // A date as a number, such as 20240131, leaps at the end of each month.
      return new CellAxes(
          candidates.stream()
              .min(
                  Comparator.comparing((String name) -> name.equalsIgnoreCase("date"))
                      .thenComparing(name -> !TIME.test(name)))
              .stream()
              .toList(),
          List.of());
    }
    if (names.stream().allMatch(TIME)) {
      return new CellAxes(List.of(), List.of());
    }
    // An array's last index runs across, and a table's first column.
    int last = names.size() - 1;
    List<String> pair =
        layout.grid() == null ? names.subList(0, 2) : List.of(names.get(last), names.get(last - 1));
    boolean swapped = DOWNWARD.or(NORTH).test(pair.get(0)) || EAST.or(TIME).test(pair.get(1));
    return map(names, pair.get(swapped ? 1 : 0), pair.get(swapped ? 0 : 1));
  }

  /** Whether a step is as long across as up, but for the latitude. */
  boolean isSpatial() {
    return (EAST.test(shown.get(0)) && NORTH.test(shown.get(1))) || shown.stream().allMatch(INDEX);
  }

  private static CellAxes map(List<String> names, String across, String up) {
    return new CellAxes(
        List.of(across, up),
        names.stream().filter(name -> !name.equals(across) && !name.equals(up)).toList());
  }

  private static boolean isMonotone(double[] values) {
    return IntStream.range(1, values.length)
        .allMatch(i -> (values[i] - values[i - 1]) * (values[1] - values[0]) > 0);
  }

  private static Predicate<String> named(String names) {
    return Pattern.compile("(?i)(?:" + names + ")" + UNIT).asMatchPredicate();
  }
}
