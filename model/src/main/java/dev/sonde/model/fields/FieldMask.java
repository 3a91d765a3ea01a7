package dev.sonde.model.fields;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Which cells a run's field has. Runs of one field should agree on it. */
public record FieldMask(int cells, BitSet holes) {
  /** Holes that fewer than this share of the runs lack are the mask, not a fault. */
  private static final double QUORUM = 0.1;

  public static FieldMask of(double[] field) {
    BitSet holes = new BitSet();
    for (int cell = 0; cell < field.length; cell++) {
      if (Double.isNaN(field[cell])) {
        holes.set(cell);
      }
    }
    return new FieldMask(field.length, holes);
  }

  /** The stated length or else the commonest, with the fewest holes that enough runs agree on. */
  public static FieldMask usual(List<FieldMask> seen, Optional<Integer> stated) {
    Map<Integer, Long> lengths =
        seen.stream().collect(Collectors.groupingBy(FieldMask::cells, Collectors.counting()));
    int cells =
        stated.orElseGet(
            () ->
                Collections.max(
                        lengths.entrySet(),
                        Map.Entry.<Integer, Long>comparingByValue()
                            .thenComparing(Map.Entry.comparingByKey()))
                    .getKey());
    double quorum = QUORUM * lengths.getOrDefault(cells, 0L);
    return seen.stream()
        .filter(mask -> mask.cells == cells)
        .collect(Collectors.groupingBy(mask -> mask, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .min(
            Comparator.comparing((Map.Entry<FieldMask, Long> votes) -> votes.getValue() < quorum)
                .thenComparing(votes -> votes.getKey().holes.cardinality())
                .thenComparing(votes -> -votes.getValue()))
        .map(Map.Entry::getKey)
        .orElse(new FieldMask(cells, new BitSet()));
  }

  /** How a run's field departs from the usual mask, which makes the run a failure. */
  public sealed interface Mismatch {
    record WrongLength(int cells, int expected) implements Mismatch {}

    record NoValues() implements Mismatch {}

    /** {@code firstCell} counts from 0. */
    record ExtraHoles(int count, int firstCell) implements Mismatch {}
  }

  /** Empty if a field with this mask has a value wherever {@code usual} has one. */
  public Optional<Mismatch> mismatch(FieldMask usual) {
    if (cells != usual.cells) {
      return Optional.of(new Mismatch.WrongLength(cells, usual.cells));
    }
    if (holes.cardinality() == cells) {
      return Optional.of(new Mismatch.NoValues());
    }
    BitSet extra = (BitSet) holes.clone();
    extra.andNot(usual.holes);
    return extra.isEmpty()
        ? Optional.empty()
        : Optional.of(new Mismatch.ExtraHoles(extra.cardinality(), extra.nextSetBit(0)));
  }
}
