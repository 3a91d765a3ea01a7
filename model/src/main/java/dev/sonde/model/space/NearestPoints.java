package dev.sonde.model.space;

import java.util.Arrays;

/**
 * The nearest so many of the points that it is offered, in a heap with the farthest on top. For one
 * thread.
 */
public final class NearestPoints {
  private final int[] indices;
  private final double[] squares;

  public NearestPoints(int count) {
    indices = new int[count];
    squares = new double[count];
    Arrays.fill(indices, -1);
    Arrays.fill(squares, Double.POSITIVE_INFINITY);
  }

  /** The squared distance that a point must be within to be kept. */
  double reach() {
    return squares[0];
  }

  /** One that is too far for its squared distance to be a number counts as very far. */
  public void offer(int index, double squaredDistance) {
    double square = squaredDistance < Double.MAX_VALUE ? squaredDistance : Double.MAX_VALUE;
    if (square < squares[0]) {
      replaceFarthest(index, square, squares.length);
    }
  }

  private void replaceFarthest(int index, double square, int size) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && squares[child + 1] > squares[child] ? 1 : 0;
      if (squares[child] <= square) {
        break;
      }
      indices[at] = indices[child];
      squares[at] = squares[child];
      at = child;
    }
    indices[at] = index;
    squares[at] = square;
  }

  /** Their indices, the nearest first. It is used up by this. */
  public int[] drain() {
    int[] sorted = new int[indices.length];
    for (int size = indices.length - 1; size >= 0; size--) {
      sorted[size] = indices[0];
      replaceFarthest(indices[size], squares[size], size);
    }
    return Arrays.stream(sorted).filter(index -> index >= 0).toArray();
  }
}
