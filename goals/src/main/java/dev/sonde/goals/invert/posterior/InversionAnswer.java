package dev.sonde.goals.invert.posterior;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The posterior of how the unobserved inputs vary, and how far to trust it.
 *
 * @param shifts by parameter: how far the emulator's error moves its posterior mean, as a root mean
 *     square, in posterior standard deviations
 * @param predictive each unobserved input in a new case, cut to its range
 * @param draws by chain and draw, the parameters
 * @param warnings sentences for the user
 * @param correction what came of the runs that were kept for it; empty if there were none
 */
public record InversionAnswer(
    @JsonProperty("fittedOn") int fittedOn,
    @JsonProperty("finished") boolean finished,
    @JsonProperty("converged") boolean converged,
    @JsonProperty("parameters") List<DrawSummary> parameters,
    @JsonProperty("shifts") double[] shifts,
    @JsonProperty("predictive") List<DrawSummary> predictive,
    @JsonProperty("rows") List<Row> rows,
    @JsonProperty("draws") double[][][] draws,
    @JsonProperty("positions") Positions positions,
    @JsonProperty("warnings") List<String> warnings,
    @JsonProperty("correction") String correction)
    implements PosteriorAnswer {

  /**
   * One observation.
   *
   * @param unobserved its own inputs; none if it is set aside
   * @param predicted each of its outputs, for a new case with the same observed inputs
   */
  public record Row(
      @JsonProperty("line") int line,
      @JsonProperty("used") boolean used,
      @JsonProperty("unobserved") List<DrawSummary> unobserved,
      @JsonProperty("predicted") List<DrawSummary> predicted) {}

  /**
   * What the criteria, the correction and a restart go on from.
   *
   * @param cases draws of the position of each observation in use
   * @param last by chain, a position for every observation
   * @param doubts points where a run might bring an observation that is set aside back
   */
  public record Positions(
      @JsonProperty("cases") List<double[][]> cases,
      @JsonProperty("last") List<double[][]> last,
      @JsonProperty("doubts") List<double[]> doubts,
      @JsonProperty("probes") List<CorrectionProbe> probes) {}

  @Override
  public String progress() {
    return Math.round(ess()) + " effective draws so far";
  }

  @Override
  public double rhat() {
    return parameters.stream().mapToDouble(DrawSummary::rhat).max().orElseThrow();
  }

  @Override
  public double ess() {
    return parameters.stream().mapToDouble(DrawSummary::ess).min().orElseThrow();
  }

  @Override
  public double shift() {
    return Arrays.stream(shifts).max().orElseThrow();
  }

  /** The indices of the observations in use. */
  public int[] used() {
    return IntStream.range(0, rows.size()).filter(row -> rows.get(row).used).toArray();
  }

  /** With the outcome of a correction that has not changed it. */
  public InversionAnswer noting(String outcome) {
    return new InversionAnswer(
        fittedOn,
        finished,
        converged,
        parameters,
        shifts,
        predictive,
        rows,
        draws,
        new Positions(positions.cases, positions.last, positions.doubts, List.of()),
        warnings,
        outcome);
  }
}
