package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The forecast of an output with jumps or kinks: a normal for each regime that the point may be in.
 * The regimes' chances have no exact gradient, so all gradients are central differences.
 */
record RegimeForecast(Emulator emulator, boolean noisy) implements OutputForecast {
  private static final double STEP = 1e-5;

  @Override
  public List<TransformedNormal> at(double[] point, boolean withGradient) {
    int inputs = withGradient ? point.length : 0;
    double[][] stencil = new double[2 * inputs + 1][];
    Arrays.setAll(stencil, i -> point.clone());
    for (int k = 0; k < inputs; k++) {
      stencil[2 * k + 1][k] += STEP;
      stencil[2 * k + 2][k] -= STEP;
    }
    List<Prediction> predictions = emulator.predict(stencil);
    List<TransformedNormal> laws = new ArrayList<>();
    for (Prediction.RegimePrediction here : predictions.get(0).byRegime()) {
      List<Prediction.RegimePrediction> around =
          predictions.stream()
              .map(
                  prediction ->
                      prediction.byRegime().stream()
                          .filter(own -> own.regime() == here.regime())
                          .findFirst()
                          .orElse(here))
              .toList();
      laws.add(
          new TransformedNormal(
              new LogValue(
                  Math.log(here.probability()),
                  differences(around, own -> Math.log(own.probability()))),
              OutputTransform.NONE,
              1,
              here.given().mean(),
              differences(around, own -> own.given().mean()),
              sd(here),
              differences(around, this::sd),
              noisy ? here.given().noiseSd() : 0));
    }
    return laws;
  }

  private double sd(Prediction.RegimePrediction regime) {
    return noisy ? regime.given().sdOfMean() : regime.given().sd();
  }

  private static double[] differences(
      List<Prediction.RegimePrediction> around,
      ToDoubleFunction<Prediction.RegimePrediction> figure) {
    double[] values = around.stream().mapToDouble(figure).toArray();
    return IntStream.range(0, values.length / 2)
        .mapToDouble(k -> (values[2 * k + 1] - values[2 * k + 2]) / (2 * STEP))
        .toArray();
  }
}
