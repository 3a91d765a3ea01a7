package dev.sonde.goals.reliability.answer;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.probability.EventSample;
import dev.sonde.model.probability.ProbabilityEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The reasons not to trust a failure probability's interval, a sentence each.
 *
 * @param failures how many runs have gone beyond the limits
 */
record EstimateDoubts(
    ReliabilityProblem problem,
    Snapshot snapshot,
    EventSample sample,
    ProbabilityEstimate estimate,
    int failures) {
  private static final int RUNS_PER_INPUT = 3;

  /** Noise that gives a failure less often than this is beyond what a few dozen runs show. */
  private static final double RARE_NOISE = 0.02;

  /** The estimate rests on such noise if it gives this share of it. */
  private static final double MUCH = 0.3;

  List<String> all() {
    List<String> doubts = new ArrayList<>();
    if (estimate.isBound()) {
      doubts.add(
          (estimate.lower() > 0
                  ? "No safe inputs were found"
                  : failures == 0
                      ? "No failure was found"
                      : "The failures among the runs are at inputs too unlikely to sample")
              + ", so this is only a bound. It rests on the emulators, which cannot see what no run has come near.");
    } else if (failures == 0) {
      doubts.add("No run has gone beyond the limits, so the emulators only extrapolate to them.");
    }
    int inputs = problem.space().varied().length;
    int fewest = RUNS_PER_INPUT * (inputs + 1);
    if (snapshot.results().successes().size() < fewest) {
      doubts.add(
          "The runs are few for %s, so a way to fail may have been missed; %d would be a start."
              .formatted(TextFormat.count(inputs, "input"), fewest));
    }
    IntStream.range(0, problem.outputs().length).forEach(j -> doubts.addAll(ofOutput(j)));
    return doubts;
  }

  private List<String> ofOutput(int place) {
    int output = problem.outputs()[place];
    EmulatorFit fit = snapshot.outputs().get(output);
    String name = problem.outputNames().get(place);
    double[] values = fit.emulator().data().values();
    List<String> doubts = new ArrayList<>();
    if (fit.validation().overconfident()) {
      doubts.add(
          "Results have missed the intervals predicted for %s too often, so this interval may be too narrow."
              .formatted(name));
    }
    if (fit.emulator().data().isConstant() && !estimate.isBound()) {
      doubts.add(
          "Every run has given the same %s, so it is taken never to change.".formatted(name));
    }
    if (fit.isNoisy()
        && (estimate.isBound()
            || restsOnRareNoise()
            || Arrays.stream(values).distinct().count() <= 3)) {
      doubts.add(
          "This rests on the noise of %s, which is taken to be normal far beyond what the runs can show, so it may be off by a large factor. If you can, make the noise's sources inputs, with their laws."
              .formatted(name));
    }
    long ties = Arrays.stream(values).filter(value -> problem.isThreshold(output, value)).count();
    if (estimate.isBound() && failures == 0 && ties > 0 && ties < values.length) {
      doubts.add(
          "%s is exactly on its limit in %s, which counts as safe. If the simulator cuts it off there, move the limit a little."
              .formatted(name, TextFormat.count(ties, "run")));
    }
    return doubts;
  }

  private boolean restsOnRareNoise() {
    double all = 0;
    double rare = 0;
    for (int i = 0; i < sample.points().length; i++) {
      double chance = sample.chances().at(i);
      all += sample.weights()[i] * chance;
      rare += chance < RARE_NOISE ? sample.weights()[i] * chance : 0;
    }
    return rare > MUCH * all;
  }
}
