package dev.sonde.goals.calibrate.posterior;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.Arrays;
import java.util.List;

/**
 * A calibration's posterior, as plain data.
 *
 * @param chains positions, by chain and draw; see {@link CalibrationProblem}
 * @param estimates of the parameters, then of each unknown noise
 * @param shifts by estimate; see {@link EmulatorShift}
 * @param logEvidence NaN until the answer is finished
 * @param bestRun the run whose parameters are the likeliest; 0 if there is none
 * @param fits by output that is in use
 * @param warnings about the study itself; those about the posterior follow from the rest
 */
public record CalibrationAnswer(
    @JsonProperty("fittedOn") int fittedOn,
    @JsonProperty("finished") boolean finished,
    @JsonProperty("converged") boolean converged,
    @JsonProperty("chains") double[][][] chains,
    @JsonProperty("estimates") List<DrawSummary> estimates,
    @JsonProperty("shifts") double[] shifts,
    @JsonProperty("logEvidence") double logEvidence,
    @JsonProperty("bestRun") int bestRun,
    @JsonProperty("fits") List<OutputFit> fits,
    @JsonProperty("plausible") double[][] plausible,
    @JsonProperty("warnings") List<String> warnings)
    implements PosteriorAnswer {
  /**
   * How the posterior fits one output.
   *
   * @param output its index among the problem's
   * @param tail the chance of so large a χ², averaged over the posterior
   * @param precisions by emulator and condition, 1 / the variance of the noise that its error is to
   *     be compared with
   * @param discrepancy its root mean square over the measurements
   */
  public record OutputFit(
      @JsonProperty("output") int output,
      @JsonProperty("tail") double tail,
      @JsonProperty("precisions") double[][] precisions,
      @JsonProperty("discrepancy") double discrepancy,
      @JsonProperty("checks") List<Check> checks) {}

  /**
   * What the posterior predicts for one measurement.
   *
   * @param reading its index among the output's
   * @param noise the standard deviation of the measurement alone
   */
  public record Check(
      @JsonProperty("reading") int reading,
      @JsonProperty("predicted") DrawSummary predicted,
      @JsonProperty("noise") double noise) {}

  /** The draws of all the chains. */
  public double[][] positions() {
    return Arrays.stream(chains).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  @Override
  public double rhat() {
    return estimates.stream().mapToDouble(DrawSummary::rhat).max().orElseThrow();
  }

  @Override
  public double ess() {
    return estimates.stream().mapToDouble(DrawSummary::ess).min().orElseThrow();
  }

  @Override
  public double shift() {
    return Arrays.stream(shifts).max().orElseThrow();
  }

  @Override
  public String progress() {
    return "the posterior has %.0f effective draws".formatted(ess());
  }
}
