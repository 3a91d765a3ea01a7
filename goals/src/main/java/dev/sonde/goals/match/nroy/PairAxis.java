package dev.sonde.goals.match.nroy;

import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One input's bins in a {@link PairTable}, over the coordinate in which points are uniform. Where
 * it has no more levels than there are bins, a bin stands for the level at its centre alone, since
 * one that straddled two would show a level as left that is ruled out.
 */
final class PairAxis {
  private static final int BINS = PairTable.BINS;
  private static final int GRID = 1000 * BINS;

  private final int index;
  private final InputSpace line;
  private final boolean byLevel;
  private final List<Double> centres;
  private final double[] shares = new double[BINS];

  PairAxis(InputSpace space, int index) {
    this.index = index;
    Input input = space.inputs().get(index);
    line = new InputSpace(List.of(input));
    byLevel = line.size() <= BINS;
    centres = IntStream.range(0, BINS).mapToObj(bin -> level(centre(bin))).toList();
    IntStream.range(0, GRID)
        .map(i -> slotAt((i + 0.5) / GRID))
        .filter(slot -> slot >= 0)
        .forEach(slot -> shares[slot] += 1.0 / GRID);
  }

  /** The input's value at the centre of a bin. */
  static double value(Input input, int bin) {
    InputSpace line = new InputSpace(List.of(input));
    return input.fromUnit(line.levelled(new double[][] {{centre(bin)}})[0][0]);
  }

  /** The first bin that stands for the same values as this one. */
  int slot(int bin) {
    return slotAt(centre(bin));
  }

  /** Of each point; −1 at a level that has no bin. */
  int[] slots(double[][] points) {
    return Arrays.stream(points).mapToInt(point -> slotAt(point[index])).toArray();
  }

  /** The share of the axis that a slot stands for. */
  double share(int slot) {
    return shares[slot];
  }

  /** The nearest coordinate that counts for the slot. */
  double into(int slot, double uniform) {
    return byLevel
        ? centre(slot)
        : Math.max(slot + 0.001, Math.min(slot + 0.999, uniform * BINS)) / BINS;
  }

  private int slotAt(double uniform) {
    return byLevel ? centres.indexOf(level(uniform)) : Math.min(BINS - 1, (int) (uniform * BINS));
  }

  private double level(double uniform) {
    return line.levelled(new double[][] {{uniform}})[0][0];
  }

  private static double centre(int bin) {
    return (bin + 0.5) / BINS;
  }
}
