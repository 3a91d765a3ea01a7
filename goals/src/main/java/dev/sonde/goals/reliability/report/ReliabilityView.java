package dev.sonde.goals.reliability.report;

import dev.sonde.config.text.ProbabilityText;
import dev.sonde.goals.reliability.answer.LimitStateSlice;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.analysis.EstimateStep;
import dev.sonde.model.probability.ProbabilityEstimate;
import dev.sonde.model.space.Input;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A failure probability against the runs, and the limit state over two inputs. */
public record ReliabilityView(ReliabilityProblem problem, ReliabilityAnswer answer) {
  /**
   * All that the tab shows.
   *
   * @param table of the regions, as in the summary
   * @param slice null until there is a region
   */
  public record Charts(
      List<List<String>> table, List<String> notes, List<Step> steps, @Nullable Slice slice) {}

  public record Step(int runs, double value, double lower, double upper) {}

  /**
   * A {@link LimitStateSlice} in the inputs' own units.
   *
   * @param designPoints each with its values of those two inputs
   */
  public record Slice(
      List<String> inputs, double[][] axes, double[] chances, double[][] designPoints) {}

  public Charts data() {
    ReliabilitySummary summary = new ReliabilitySummary(problem, answer, false);
    LimitStateSlice slice = answer.slice();
    return new Charts(
        summary.rows(),
        summary.notes(),
        answer.steps().stream().map(ReliabilityView::step).toList(),
        slice == null ? null : inUnits(slice));
  }

  private static Step step(EstimateStep step) {
    List<Double> ends = Objects.requireNonNull(step.interval());
    ProbabilityText figures =
        ProbabilityText.of(
            new ProbabilityEstimate(step.value(), ends.get(0), ends.get(1), 0, false));
    return new Step(step.runs(), figures.value(), figures.lower(), figures.upper());
  }

  private Slice inUnits(LimitStateSlice slice) {
    List<Input> inputs =
        Arrays.stream(slice.inputs()).mapToObj(problem.space().inputs()::get).toList();
    return new Slice(
        inputs.stream().map(Input::name).toList(),
        IntStream.range(0, 2)
            .mapToObj(a -> Arrays.stream(slice.axes()[a]).map(inputs.get(a)::fromUnit).toArray())
            .toArray(double[][]::new),
        slice.chances(),
        answer.regions().stream()
            .map(
                region ->
                    IntStream.range(0, 2)
                        .mapToDouble(a -> inputs.get(a).fromUnit(region.point()[slice.inputs()[a]]))
                        .toArray())
            .toArray(double[][]::new));
  }
}
