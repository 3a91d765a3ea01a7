package dev.sonde.app.export;

import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.ProbabilityText;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.probability.ProbabilityEstimate;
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
    Study study,
    Snapshot snapshot,
    ScalarRisk risk,
    double[] percentiles,
    CsvWriter csv,
    Consumer<String> warn) {
  private static final double RARE = 0.01;

  /**
   * {@code points} are those that the plain figures, which {@code columns} names, are taken over.
   */
  void write(List<String> columns, UncertaintyPropagation points, List<OutputInterval> intervals) {
    Optional<ProbabilityText> probability =
        intervals.isEmpty() ? Optional.empty() : Optional.of(probability(intervals));
    Arrays.stream(percentiles)
        .filter(percentile -> risk.isInATail(percentile / 100))
        .forEach(
            percentile ->
                warnOfTail(
                    "p" + NumberText.format(percentile),
                    Math.min(percentile, 100 - percentile) / 100,
                    study.outputNames().stream()));
    csv.parts(
        List.of("output"), columns, List.of("failing"), intervalColumns(probability.isPresent()));
    for (int j = 0; j < study.outputs().size(); j++) {
      String name = study.outputNames().get(j);
      boolean named = intervals.stream().anyMatch(asked -> asked.output().equals(name));
      row(
          name,
          snapshot.emulators().get(j),
          points,
          probability.map(
              own -> named ? own : new ProbabilityText(Double.NaN, Double.NaN, Double.NaN)));
    }
  }

  /** What the interval of a figure in a tail does not hold. */
  private void warnOfTail(String figure, double tail, Stream<String> outputs) {
    if (tail < RARE && risk.sample().failing() > tail / 20) {
      warn.accept(
          "%s is of an outcome that is rare beside failed runs. Its interval leaves out the doubt about where runs fail; add runs near there."
              .formatted(figure));
    }
    if (tail < RARE
        && outputs.anyMatch(
            name -> snapshot.outputs().get(study.outputNames().indexOf(name)).isNoisy())) {
      warn.accept(
          "%s takes the noise to be normal far beyond what the runs can show; with heavier tails it may be far off."
              .formatted(figure));
    }
  }

  /** That every {@code --between} holds. */
  private ProbabilityText probability(List<OutputInterval> intervals) {
    ProbabilityEstimate estimate =
        risk.probability(
            new OutputEvent(
                intervals.stream()
                    .map(
                        asked ->
                            OutputEvent.Interval.of(
                                snapshot
                                    .emulators()
                                    .get(study.outputNames().indexOf(asked.output())),
                                asked.lower(),
                                asked.upper()))
                    .toList(),
                false));
    double tail = Math.min(estimate.value(), 1 - estimate.value());
    warnOfTail("The probability", tail, intervals.stream().map(OutputInterval::output));
    if (estimate.isBound()) {
      warn.accept(
          "The emulators find no inputs on the other side of these limits, so the probability is only a bound.");
    } else if (estimate.upper() - estimate.lower() > tail) {
      warn.accept(
          "The probability is only roughly known; see probability_lower and probability_upper. Runs near the limits would narrow it.");
    }
    return ProbabilityText.of(estimate);
  }

  /** The columns that follow {@code failing}: the ends of the probability, then of each tail. */
  private List<String> intervalColumns(boolean hasProbability) {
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
  private void row(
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
