package dev.sonde.goals.invert.posterior;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of the simulator at a posterior draw, for correcting the posterior by importance
 * sampling.
 *
 * @param row the observation that it serves
 * @param x the draw of that observation's unobserved inputs
 * @param point where to run, in the unit cube
 * @param logLikelihood of the observation there, under the emulators that the chains used
 */
public record CorrectionProbe(
    @JsonProperty("row") int row,
    @JsonProperty("x") double[] x,
    @JsonProperty("point") double[] point,
    @JsonProperty("logLikelihood") double logLikelihood) {
  /** The observations take turns, so that a study that is cut short has served them alike. */
  public static List<CorrectionProbe> choose(
      EmulatedInverseProblem emulated, List<double[][]> cases, int runs) {
    int n = emulated.used().size();
    int rounds = Math.min(cases.size(), (runs + n - 1) / n);
    List<CorrectionProbe> probes = new ArrayList<>();
    double[][] taken = new double[0][];
    for (int s = 0; s < Math.min(runs, rounds * n); s++) {
      ObservationRidge ridge = emulated.used().get(s % n);
      double[] x = cases.get(s / n * cases.size() / rounds)[s % n];
      double[] point = ridge.likelihood().point(x);
      if (Points.isNew(point, taken)) {
        taken = Points.join(taken, point);
        probes.add(new CorrectionProbe(ridge.row(), x, point, ridge.likelihood().logLikelihood(x)));
      }
    }
    return probes;
  }
}
