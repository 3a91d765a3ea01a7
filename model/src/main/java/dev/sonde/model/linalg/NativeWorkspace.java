package dev.sonde.model.linalg;

import java.util.ArrayDeque;
import java.util.Deque;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Native memory for one call of OpenBLAS. A Java array would be copied there and back, through
 * pages that are mapped afresh each time.
 */
final class NativeWorkspace implements AutoCloseable {
  /** Beyond this many numbers, the arithmetic dwarfs the mapping, and the memory is given back. */
  private static final long MOST_KEPT = 1 << 22;

  private static final Deque<DoublePointer> SPARE = new ArrayDeque<>();

  private final DoublePointer numbers;

  NativeWorkspace(long size) {
    DoublePointer spare;
    synchronized (SPARE) {
      spare = size > MOST_KEPT ? null : SPARE.pollFirst();
    }
    // Pages that are never touched cost nothing.
    numbers = spare == null ? allocate(Math.max(size, MOST_KEPT)) : spare;
  }

  /** JavaCPP's own allocation would count against the size of the heap. */
  private static DoublePointer allocate(long size) {
    Pointer memory = Pointer.malloc(size * Double.BYTES);
    if (memory == null || memory.isNull()) {
      throw new OutOfMemoryError("no room for a matrix of " + size + " numbers");
    }
    return new DoublePointer(memory).capacity(size);
  }

  /** As the lower triangle of a square, row by row. */
  static NativeWorkspace of(double[][] triangle) {
    long n = triangle.length;
    NativeWorkspace workspace = new NativeWorkspace(n * n);
    for (int i = 0; i < n; i++) {
      workspace.from(i * n).put(triangle[i], 0, i + 1);
    }
    return workspace;
  }

  /** Valid until the next call. */
  DoublePointer from(long index) {
    return numbers.position(index);
  }

  double[][] triangle(int order) {
    double[][] rows = new double[order][];
    for (int i = 0; i < order; i++) {
      rows[i] = new double[i + 1];
      from((long) i * order).get(rows[i]);
    }
    return rows;
  }

  @Override
  public void close() {
    if (numbers.capacity() > MOST_KEPT) {
      Pointer.free(from(0));
      return;
    }
    synchronized (SPARE) {
      SPARE.addFirst(numbers);
    }
  }
}
