package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Works through a field's cells in blocks, so that memory does not grow with their number. */
final class CellBlocks {
  /** Above this many cells, samples are a quarter of the size. */
  static final int LARGE = 20_000;

  /** Numbers in one block; it should stay in the cache. */
  private static final int BLOCK = 1 << 19;

  private static final int BLOCKS_AT_ONCE = 32;

  private CellBlocks() {}

  /** Hands the result for each cell to the sink, in order. {@code work} takes a range of cells. */
  static <T> void each(
      int cells,
      int valuesEach,
      BiFunction<Integer, Integer, List<T>> work,
      Parallel parallel,
      Consumer<T> sink) {
    int width = Math.max(4, BLOCK / valuesEach);
    for (int start = 0; start < cells; start += width * BLOCKS_AT_ONCE) {
      int first = start;
      int blocks = Math.min(BLOCKS_AT_ONCE, (cells - first + width - 1) / width);
      parallel
          .map(blocks, b -> work.apply(first + b * width, Math.min(cells, first + (b + 1) * width)))
          .forEach(block -> block.forEach(sink));
    }
  }
}
