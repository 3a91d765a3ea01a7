package dev.sonde.app.export;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.ProbabilityText;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.probability.ScalarRisk;
import dev.sonde.model.probability.TailQuantile;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The table of {@code export risk}. Each figure has no more digits than its error warrants. */
record ScalarRiskTable(
    ScalarRisk risk, double[] percentiles, CsvWriter csv, Consumer<String> warn) {
  /** The columns that follow {@code failing}: the ends of the probability, then of each tail. */
  List<String> intervalColumns(boolean hasProbability) {
    return Stream.concat(
            hasProbability ? Stream.of("probability") : Stream.empty(),
            Arrays.stream(percentiles)
                .filter(percentile -> risk.isInATail(percentile / 100))
                .mapToObj(percentile -> "p" + NumberText.format(percentile)))
        .flatMap(name -> Stream.of(name + "_lower", name + "_upper"))
        .toList();
  }

  /**
   * One output's row.
   *
   * @param points those that its plain figures are taken over
   * @param probability empty if none was asked for; NaN throughout if not of this output
   */
  void row(
      String name,
      Emulator emulator,
      UncertaintyPropagation points,
      Optional<ProbabilityText> probability) {
    int count = points.points().length;
    // Each percentile, between those that are one standard error of the sample away.
    double[] brackets =
        Arrays.stream(percentiles)
            .flatMap(
                p -> {
                  double error = Math.sqrt(p * (100 - p) / count);
                  return DoubleStream.of(Math.max(0, p - error), p, Math.min(100, p + error));
                })
            .toArray();
    points.spreads(
        EmulatedResponse.of(emulator),
        brackets,
        risk.parallel(),
        spread -> {
          double error = spread.sd() / Math.sqrt(count);
          List<Double> figures = new ArrayList<>();
          List<Double> ends = new ArrayList<>();
          figures.add(rounded(spread.mean(), error));
          figures.add(rounded(spread.sd(), error));
          probability.ifPresent(own -> ends.addAll(List.of(own.lower(), own.upper())));
          for (int k = 0; k < percentiles.length; k++) {
            double[] plain = Arrays.copyOfRange(spread.percentiles(), 3 * k, 3 * k + 3);
            if (risk.isInATail(percentiles[k] / 100)) {
              TailQuantile tail = risk.tailQuantile(emulator, percentiles[k] / 100);
              DoubleSummaryStatistics seen =
                  Arrays.stream(emulator.data().values()).summaryStatistics();
              if (percentiles[k] > 50
                  ? tail.upper() >= seen.getMax()
                  : tail.lower() <= seen.getMin()) {
                warn.accept(
                    "No run has given a %s beyond its p%s, so the emulator only extrapolates to that."
                        .formatted(name, NumberText.format(percentiles[k])));
              }
              double half = (tail.upper() - tail.lower()) / 2;
              figures.add(rounded(tail.value(), half));
              ends.addAll(List.of(rounded(tail.lower(), half), rounded(tail.upper(), half)));
            } else {
              boolean isExtreme = percentiles[k] == 0 || percentiles[k] == 100;
              figures.add(rounded(plain[1], isExtreme ? error : (plain[2] - plain[0]) / 2));
            }
          }
          probability.ifPresent(own -> figures.add(own.value()));
          double failing = Math.max(0, risk.sample().failing());
          csv.parts(
              List.of(name),
              figures,
              List.of(failing < 1e-6 ? 0 : rounded(failing, failing / 10)),
              ends);
        });
  }

  private static double rounded(double value, double error) {
    return Double.isFinite(value) ? Double.parseDouble(TextFormat.within(value, error)) : value;
  }
}
