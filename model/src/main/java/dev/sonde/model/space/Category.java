package dev.sonde.model.space;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Levels with no order, such as materials. Runs record a level's value, which does not depend on
 * the other levels, so levels can be added and reordered. In the unit cube each level has an equal
 * share of [0, 1], and sits at its centre.
 *
 * @param isFidelity whether the levels are those of a {@link Fidelity}, which has the costs
 */
public record Category(List<Level> levels, boolean isFidelity, List<Double> costs)
    implements Levels {
  /** The kernel has a table of the levels' correlations, and two parameters for each level. */
  public static final int MOST_LEVELS = 64;

  /**
   * One level.
   *
   * @param value the number that stands for it
   * @param isNumber whether the label is just that number, and so not text in JSON
   */
  public record Level(String label, double value, boolean isNumber) {
    private static final long FNV_BASIS = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    /**
     * A word's value is 2⁴⁸ plus the top 48 bits of the 64-bit FNV-1a hash of its UTF-16 units: a
     * whole number that a double holds exactly. Journals keep it, so this must never change.
     */
    public static Level word(String label) {
      long digest =
          label.chars().asLongStream().reduce(FNV_BASIS, (hash, unit) -> (hash ^ unit) * FNV_PRIME);
      return new Level(label, (double) ((1L << 48) | (digest >>> 16)), false);
    }

    /** As a table or JSON shows it: a {@code Double} or a {@code String}. */
    public Object shown() {
      return isNumber ? (Object) value : label;
    }
  }

  public Category {
    levels = List.copyOf(levels);
  }

  public Category(List<Level> levels) {
    this(levels, false, List.of());
  }

  public static Category ofWords(String... labels) {
    return new Category(Arrays.stream(labels).map(Level::word).toList());
  }

  /** Which of so many levels holds this unit coordinate. */
  public static int indexAt(double unit, int count) {
    return Math.max(0, Math.min(count - 1, (int) (unit * count)));
  }

  /** The unit coordinate of one of so many levels. */
  public static double centre(int index, int count) {
    return (index + 0.5) / count;
  }

  /** An input that takes these levels. Its range spans their values, and has no meaning. */
  public Input input(String name) {
    DoubleSummaryStatistics span = levels.stream().mapToDouble(Level::value).summaryStatistics();
    return new Input(
        name, span.getMin(), span.getMax(), Scale.LINEAR, Optional.empty(), Optional.of(this));
  }

  @Override
  public long count() {
    return levels.size();
  }

  @Override
  public double value(long index) {
    return levels.get((int) index).value;
  }

  /** No level is near another, so any value is left as it is. */
  @Override
  public double nearest(double value) {
    return value;
  }

  public List<String> labels() {
    return levels.stream().map(Level::label).toList();
  }

  /** Whether a label is more than a number, and so cannot go where only numbers can. */
  public boolean hasWords() {
    return levels.stream().anyMatch(level -> !level.isNumber);
  }

  /** −1 if no level has this value. */
  public int indexOf(double value) {
    for (int i = 0; i < levels.size(); i++) {
      if (levels.get(i).value == value) {
        return i;
      }
    }
    return -1;
  }

  public Optional<Level> withValue(double value) {
    return Optional.of(indexOf(value)).filter(index -> index >= 0).map(levels::get);
  }

  /** NaN if no level has this value. */
  double toUnit(double value) {
    int index = indexOf(value);
    return index < 0 ? Double.NaN : centre(index, levels.size());
  }

  public Level at(double unit) {
    return levels.get(indexAt(unit, levels.size()));
  }
}
