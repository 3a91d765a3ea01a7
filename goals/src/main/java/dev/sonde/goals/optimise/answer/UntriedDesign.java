package dev.sonde.goals.optimise.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A design as the emulators predict it. Arrays are by the problem's outputs.
 *
 * @param sds the emulators' own errors, without any noise
 * @param success the chance that a run there succeeds
 */
public record UntriedDesign(
    @JsonProperty("point") double[] point,
    @JsonProperty("means") double[] means,
    @JsonProperty("sds") double[] sds,
    @JsonProperty("success") double success) {
  static UntriedDesign at(double[] point, OptimisationProblem problem, Snapshot snapshot) {
    double[][] points = {point};
    List<Emulator> emulators = problem.emulators(snapshot);
    List<Prediction> predictions =
        emulators.stream().map(own -> own.predict(points).get(0)).toList();
    return new UntriedDesign(
        point,
        predictions.stream().mapToDouble(Prediction::mean).toArray(),
        IntStream.range(0, emulators.size())
            .mapToDouble(
                j ->
                    problem.isNoisy(emulators.get(j))
                        ? predictions.get(j).sdOfMean()
                        : predictions.get(j).sd())
            .toArray(),
        snapshot.successProbabilities(points)[0]);
  }
}
