package dev.sonde.benchmarks;

import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The sampler as Fu, Couplet and Bousquet print it, for one output and no observed input: each Xᵢ
 * is proposed from N(m, C), and R + MSE is factorised afresh for each proposal. It is spared the
 * rest: only the moved row of MSE is computed again.
 */
final class PlainGibbs {
  private final InversionProblem problem;
  private final MixtureMember member;
  private final PointwiseProcess process;
  private final double[][] positions;
  private final PointwiseProcess.Site[] sites;
  private final double[][] covariance;
  private double logLikelihood;

  PlainGibbs(InversionProblem problem, MixtureMember member, double[][] start) {
    this.problem = problem;
    this.member = member;
    process = member.process().pointwise();
    positions = start.clone();
    sites = Arrays.stream(start).map(process::site).toArray(PointwiseProcess.Site[]::new);
    covariance = new double[start.length][start.length];
    for (int i = 0; i < sites.length; i++) {
      setRow(i, row(i));
    }
    logLikelihood = logLikelihood();
  }

  /** One sweep; gives the means and standard deviations that it drew. */
  double[] sweep(UniformRandomProvider rng) {
    MultivariateNormal law = problem.prior().withAll(positions, 1).draw(rng);
    for (int i = 0; i < positions.length; i++) {
      double[] x = law.draw(rng);
      if (Points.inCube(x)) {
        PointwiseProcess.Site site = sites[i];
        double[] row = covariance[i].clone();
        sites[i] = process.site(x);
        setRow(i, row(i));
        double proposed = logLikelihood();
        if (Math.log(rng.nextDouble()) < proposed - logLikelihood) {
          positions[i] = x;
          logLikelihood = proposed;
        } else {
          sites[i] = site;
          setRow(i, row);
        }
      }
    }
    return problem.parameters(law);
  }

  private double[] row(int i) {
    double unit = Math.pow(member.component().scale().slope(0), 2) * member.processVariance();
    double[] row = process.group(sites).covariances(sites[i]);
    Arrays.setAll(row, j -> unit * row[j]);
    row[i] += unit * sites[i].noise() + Math.pow(problem.noise()[0], 2);
    return row;
  }

  private void setRow(int i, double[] row) {
    for (int j = 0; j < row.length; j++) {
      covariance[i][j] = row[j];
      covariance[j][i] = row[j];
    }
  }

  private double logLikelihood() {
    double[] residuals = new double[sites.length];
    Arrays.setAll(
        residuals,
        i ->
            problem.observations().get(i).values()[0]
                - member.component().scale().fromLatent(sites[i].mean()));
    return Cholesky.of(covariance)
        .map(
            factor ->
                -(factor.logDeterminant()
                        + Arrays.stream(factor.solveLower(residuals)).map(z -> z * z).sum())
                    / 2)
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
