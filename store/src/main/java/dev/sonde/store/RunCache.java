package dev.sonde.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * The runs that a reader has parsed, with their checksums, so that it need parse only the rows that
 * have changed. For one thread.
 */
public final class RunCache {
  private record Entry(long checksum, Run run) {}

  private Map<Integer, Entry> entries = new HashMap<>();

  /** {@code checksums} are by number, in order; a row that has none is always read. */
  List<Run> runs(Map<Integer, OptionalLong> checksums, Function<List<Integer>, List<Run>> read) {
    Map<Integer, Entry> next = new HashMap<>();
    List<Integer> changed = new ArrayList<>();
    checksums.forEach(
        (number, checksum) -> {
          Entry known = entries.get(number);
          if (known != null && checksum.isPresent() && known.checksum == checksum.getAsLong()) {
            next.put(number, known);
          } else {
            changed.add(number);
          }
        });
    // A row that has changed again since is kept under its old checksum, and so is read next time
    // too.
    read.apply(changed)
        .forEach(
            run ->
                next.put(
                    run.number(),
                    new Entry(
                        checksums.getOrDefault(run.number(), OptionalLong.empty()).orElse(-1),
                        run)));
    entries = next;
    return checksums.keySet().stream()
        .map(next::get)
        .filter(Objects::nonNull)
        .map(Entry::run)
        .toList();
  }
}
