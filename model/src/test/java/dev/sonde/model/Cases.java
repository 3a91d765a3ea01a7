package dev.sonde.model;

import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Seeded points and runs for the model's tests. */
public final class Cases {
  private Cases() {}

  public static double[][] points(int count, int dimension, long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, count)
        .mapToObj(i -> random.doubles(dimension).toArray())
        .toArray(double[][]::new);
  }

  public static TrainingSet runs(double[][] points, ToDoubleFunction<double[]> function) {
    return new TrainingSet(points, Arrays.stream(points).mapToDouble(function).toArray());
  }

  public static double wave(double[] x) {
    return Math.sin(5 * x[0]) + x[1] * x[1] + 0.5 * x[0] * x[1];
  }

  public static InputSpace cube(int dimension) {
    return new InputSpace(
        IntStream.range(0, dimension).mapToObj(k -> Input.uniform("x" + k, 0, 1)).toList());
  }
}
