package dev.sonde.goals.calibrate.report;

import dev.sonde.config.text.ChartNumbers;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.draws.Densities;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A calibration's priors beside its posteriors, its joint draws, and its bands over the
 * measurements.
 */
public record CalibrationView(CalibrationProblem problem, CalibrationAnswer answer, Seed seed) {
  private static final int PRIOR_DRAWS = 4096;
  private static final int SHOWN_DRAWS = 400;

  /** All that the tab shows. */
  public record Charts(List<Marginal> marginals, List<String> notes, List<Series> series) {}

  /**
   * One parameter, or an unknown noise.
   *
   * @param densities null where it has levels
   * @param shares where it has levels; else null
   * @param draws the same ones for every marginal; a label's index stands for it
   */
  public record Marginal(
      DrawSummary estimate,
      @Nullable Densities densities,
      @Nullable List<Share> shares,
      double[] draws) {}

  public record Share(String label, double share) {}

  /**
   * One output's measurements, with the band that is predicted for them.
   *
   * @param along what {@code x} is; null if they lie along no one axis
   */
  public record Series(String output, @Nullable String along, List<Point> points) {}

  /** {@code curve} tells the measured series of one field apart. */
  public record Point(
      String label,
      int curve,
      double x,
      double observed,
      double mean,
      double lower,
      double upper) {}

  public Charts data() {
    double[][] posterior = problem.reportedValues(answer.positions());
    double[][] prior =
        problem.reportedValues(Points.sobol(PRIOR_DRAWS, problem.dimension(), seed.rng()));
    return new Charts(
        IntStream.range(0, answer.estimates().size())
            .mapToObj(k -> marginal(k, prior, posterior))
            .toList(),
        new PosteriorShape(problem, answer).notes(),
        answer.fits().stream().map(this::series).toList());
  }

  private Marginal marginal(int k, double[][] prior, double[][] posterior) {
    Optional<Input> input =
        Optional.of(k)
            .filter(own -> own < problem.parameterCount())
            .map(problem.parameterSpace().inputs()::get);
    double[] shown =
        Arrays.stream(Points.thinned(posterior, SHOWN_DRAWS))
            .mapToDouble(row -> input.map(own -> ChartNumbers.position(own, row[k])).orElse(row[k]))
            .toArray();
    DrawSummary estimate = answer.estimates().get(k);
    if (input.flatMap(Input::levels).isEmpty()) {
      return new Marginal(
          estimate,
          Densities.of(
              Arrays.stream(prior).mapToDouble(row -> row[k]),
              Arrays.stream(posterior).mapToDouble(row -> row[k])),
          null,
          shown);
    }
    List<Share> shares =
        Arrays.stream(posterior)
            .collect(Collectors.groupingBy(row -> row[k], TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(
                level ->
                    new Share(
                        input.get().shown(level.getKey()) instanceof String label
                            ? label
                            : NumberText.format(level.getKey()),
                        (double) level.getValue() / posterior.length))
            .toList();
    return new Marginal(estimate, null, shares, shown);
  }

  private Series series(CalibrationAnswer.OutputFit fit) {
    MeasuredOutput output = problem.outputs().get(fit.output());
    InputSpace space = problem.space();
    int[] varying =
        IntStream.range(0, space.dimension())
            .filter(k -> Points.levels(output.conditions(), k, 2) > 1)
            .toArray();
    boolean isCurve =
        output.isField()
            ? output.coordinates().length == 1
            : varying.length == 1 && !space.categories().has(varying[0]);
    List<Point> points = new ArrayList<>();
    for (CalibrationAnswer.Check check : fit.checks()) {
      MeasuredOutput.Reading reading = output.readings().get(check.reading());
      points.add(
          new Point(
              output.isField() ? "Cell " + (reading.cell() + 1) : "Line " + reading.line(),
              output.isField() ? reading.condition() : 0,
              !isCurve
                  ? 0
                  : output.isField()
                      ? output.coordinates()[0][reading.cell()]
                      : space
                          .inputs()
                          .get(varying[0])
                          .fromUnit(output.conditions()[reading.condition()][varying[0]]),
              reading.value(),
              check.predicted().mean(),
              check.predicted().q025(),
              check.predicted().q975()));
    }
    points.sort(Comparator.comparingDouble(Point::x));
    return new Series(
        output.name(),
        !isCurve ? null : output.isField() ? "position" : space.names().get(varying[0]),
        points);
  }
}
