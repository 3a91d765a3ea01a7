package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The {@link EmulatedResponse} of a field. Its realisations leave the dropped modes out. */
record FieldResponse(FieldEmulator emulator) implements EmulatedResponse {
  @Override
  public int cells() {
    return emulator.basis().cells();
  }

  @Override
  public Sample runs(double[][] points, Seed seed, Parallel parallel) {
    double[] remainders = Vectors.normal(points.length, seed.rng());
    return sample(
        parallel.map(emulator.modes().size(), k -> mode(k).draws(points, seed.branch(k))),
        points.length,
        remainders);
  }

  @Override
  public Sample realisations(List<double[][]> groups, Seed seed, Parallel parallel) {
    int count = groups.stream().mapToInt(group -> group.length).sum();
    return sample(
        parallel.map(emulator.modes().size(), k -> mode(k).paths(groups, seed.branch(k), parallel)),
        count,
        new double[0]);
  }

  private ScalarResponse mode(int k) {
    return new ScalarResponse(emulator.modes().get(k).emulator());
  }

  private Sample sample(List<double[]> byMode, int count, double[] remainders) {
    DMatrixRMaj coefficients = new DMatrixRMaj(count, byMode.size());
    Arrays.setAll(coefficients.data, i -> byMode.get(i % byMode.size())[i / byMode.size()]);
    return (from, to) -> emulator.compose(from, to, coefficients, remainders);
  }
}
