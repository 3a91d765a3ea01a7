package dev.sonde.model.sensitivity;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fields.FieldCases;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.fitting.PriorKind;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.space.Points;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SensitivityTest {
  private static final double[] FIRST = {0.3139, 0.4424, 0};
  private static final double[] TOTAL = {0.5576, 0.4424, 0.2437};
  private static final InputSpace CUBE = Cases.cube(3);
  private static final EmulatedResponse FIELD =
      EmulatedResponse.of(
          FieldCases.fit(
                  FieldCases.settings(0.99999, Double.POSITIVE_INFINITY),
                  FieldCases.runs(60, 1, FieldCases::field))
              .emulator());

  /** The field on a grid of its two active inputs, by x₀, x₁ and cell. */
  private static final double[][][] GRID =
      IntStream.range(0, 300)
          .mapToObj(
              i ->
                  IntStream.range(0, 300)
                      .mapToObj(
                          j -> FieldCases.field(new double[] {(i + 0.5) / 300, (j + 0.5) / 300}))
                      .toArray(double[][]::new))
          .toArray(double[][][]::new);

  private static double ishigami(double[] u) {
    double[] x = Arrays.stream(u).map(share -> PI * (2 * share - 1)).toArray();
    return Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
  }

  private static SobolAnalysis.Indices ishigamiIndices(int runs, double offset) {
    TrainingSet data =
        Cases.runs(Points.sobol(runs, 3, new Seed(1).rng()), u -> offset + ishigami(u));
    EmulatorSettings settings =
        EmulatorSettings.AUTO
            .withForm(Kernels.GAUSSIAN, TrendKind.CONSTANT)
            .withInference(Inference.MAP, PriorKind.LOGNORMAL);
    return indices(
            EmulatedResponse.of(
                EmulatorFitting.of(settings, new Seed(1), data)
                    .settle(Parallel.SERIAL)
                    .result(Parallel.SERIAL)
                    .emulator()))
        .get(0);
  }

  private static List<SobolAnalysis.Indices> indices(EmulatedResponse response) {
    List<SobolAnalysis.Indices> indices = new ArrayList<>();
    SobolAnalysis.of(response, CUBE, new Seed(1), Parallel.SERIAL, indices::add);
    return indices;
  }

  @Test
  void ishigamisIndicesAreFoundWhateverConstantIsAddedAndFewRunsWidenTheIntervals() {

    SobolAnalysis.Indices many = ishigamiIndices(250, 0);
    SobolAnalysis.Indices raised = ishigamiIndices(250, 1e6);
    SobolAnalysis.Indices few = ishigamiIndices(70, 0);

    for (int k = 0; k < 3; k++) {
      assertThat(many.first().get(k).estimate()).isCloseTo(FIRST[k], within(0.01));
      assertThat(many.total().get(k).estimate()).isCloseTo(TOTAL[k], within(0.01));
      assertThat(raised.first().get(k).estimate())
          .isCloseTo(many.first().get(k).estimate(), within(1e-3));

      assertThat(few.total().get(k).upper() - few.total().get(k).lower())
          .isGreaterThan(3 * (many.total().get(k).upper() - many.total().get(k).lower()));
    }
  }

  @Test
  @Tag("slow")
  void theIntervalsOfTheDefaultEmulatorHoldIshigamisIndices() {
    TrainingSet data =
        Cases.runs(LatinHypercube.maximin(160, 3, new Seed(1).rng()), SensitivityTest::ishigami);
    Emulator emulator =
        EmulatorFitting.of(EmulatorSettings.AUTO, new Seed(1), data)
            .settle(Parallel.SERIAL)
            .result(Parallel.SERIAL)
            .emulator();

    SobolAnalysis.Indices found = indices(EmulatedResponse.of(emulator)).get(0);

    for (int k = 0; k < 3; k++) {
      assertThat(FIRST[k]).isBetween(found.first().get(k).lower(), found.first().get(k).upper());
      assertThat(TOTAL[k]).isBetween(found.total().get(k).lower(), found.total().get(k).upper());
    }
  }

  @Test
  void sobolMapsMatchBruteForce() {
    List<SobolAnalysis.Indices> maps = indices(FIELD);

    assertThat(maps.get(0).first().get(0).estimate()).isNaN();
    assertThat(maps.get(1).total().get(0).estimate()).isNaN();
    for (int cell : IntStream.range(2, FieldCases.CELLS).toArray()) {
      double whole = variance(values(cell));
      double byFirst =
          variance(
                  Arrays.stream(GRID)
                      .mapToDouble(
                          row ->
                              Arrays.stream(row)
                                  .mapToDouble(field -> field[cell])
                                  .average()
                                  .orElseThrow())
                      .toArray())
              / whole;
      assertThat(maps.get(cell).first().get(0).estimate()).isCloseTo(byFirst, within(0.015));
      assertThat(maps.get(cell).total().get(1).estimate()).isCloseTo(1 - byFirst, within(0.015));
      assertThat(maps.get(cell).total().get(2).estimate()).isCloseTo(0, within(0.002));
    }
  }

  @Test
  void riskMapsMatchBruteForce() {
    UncertaintyPropagation risk = UncertaintyPropagation.of(CUBE, 4096, new Seed(1));
    EmulatedResponse first =
        EmulatedResponse.of(
            Emulator.provisional(Cases.runs(Points.sobol(200, 3, new Seed(1).rng()), x -> x[0])));
    List<UncertaintyPropagation.Spread> spreads = new ArrayList<>();

    risk.spreads(FIELD, new double[] {10, 90}, Parallel.SERIAL, spreads::add);
    double[] joint =
        risk.probabilities(
            List.of(
                new UncertaintyPropagation.Condition(FIELD, 1.5, 3),
                new UncertaintyPropagation.Condition(first, 0.4, 9)),
            Parallel.SERIAL);

    assertThat(joint[0]).isNaN();
    assertThat(spreads.get(1).percentiles()).containsExactly(0.1, 0.1);
    for (int cell : IntStream.range(2, FieldCases.CELLS).toArray()) {
      double[] values = values(cell);
      double sd = Math.sqrt(variance(values));
      assertThat(joint[cell])
          .isCloseTo(
              Arrays.stream(values).skip(120 * 300).filter(y -> y >= 1.5 && y <= 3).count() / 9e4,
              within(0.01));
      Arrays.sort(values);
      assertThat(spreads.get(cell).mean())
          .isCloseTo(Arrays.stream(values).average().orElseThrow(), within(0.01 * sd));
      assertThat(spreads.get(cell).sd()).isCloseTo(sd, withinPercentage(1));
      assertThat(spreads.get(cell).percentiles())
          .containsExactly(new double[] {values[9000], values[81_000]}, within(0.04 * sd));
    }
  }

  @Test
  void aLowMisfitPicksTheInputsThatReallyHaveOne() {
    double[] observed = FieldCases.field(new double[] {0.6, 0.4});
    FieldMisfit misfit =
        FieldMisfit.of(
            FieldCases.runs(80, 1, FieldCases::field),
            observed,
            Categories.NONE,
            new Seed(1),
            Parallel.SERIAL);
    double[][] points = Cases.points(2000, 3, 1);
    Predicate<double[]> close =
        x ->
            IntStream.range(1, 12)
                        .mapToDouble(c -> Math.pow(FieldCases.field(x)[c] - observed[c], 2))
                        .sum()
                    / 22
                <= 0.1;

    double[][] low = misfit.below(0.1, points);

    assertThat((double) Arrays.stream(low).filter(close).count())
        .isGreaterThan(0.9 * low.length)
        .isGreaterThan(0.9 * Arrays.stream(points).filter(close).count());
  }

  private static double[] values(int cell) {
    return Arrays.stream(GRID).flatMap(Arrays::stream).mapToDouble(field -> field[cell]).toArray();
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values)
        .map(value -> (value - mean) * (value - mean))
        .average()
        .orElseThrow();
  }
}
