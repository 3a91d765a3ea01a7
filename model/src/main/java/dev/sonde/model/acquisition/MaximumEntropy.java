package dev.sonde.model.acquisition;

import dev.sonde.model.Limits;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.gp.kernel.KarhunenLoeve;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Wynn and Youssef's adaptive maximum entropy. The output is a regression x(u)ᵀβ on a constant and
 * Karhunen–Loève terms. The covariance Ψ of β starts as their eigenvalues, and each run adds the
 * outer product of the change that it made to the estimate of β. The next run is where the variance
 * under Ψ is largest, given the runs that are made and in flight.
 */
public record MaximumEntropy(Estimator estimator) implements Criterion {
  public enum Estimator {
    BAYES,
    OLS
  }

  private static final int MOST_TERMS = 400;
  private static final int CANDIDATES = 1024;

  /** The latest runs update Ψ one by one: up to this many, as the work allows. */
  private static final int MOST_UPDATES = 32;

  private static final double WORK = 3e9;
  private static final double LEAST_NUGGET = 1e-8;

  @Override
  public String name() {
    return "entropy";
  }

  /** Its regression has a row for each run. */
  @Override
  public int mostRuns() {
    return Limits.EXACT_POINTS;
  }

  @Override
  public Criterion forBatches() {
    return new Mmse();
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    return new AcquisitionOptimiser(context, variances(context))
        .around(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  /** Of the output that is emulated worst, as the heaviest member of its mixture has it. */
  Function<double[][], double[]> variances(AcquisitionContext context) {
    Emulator emulator =
        Collections.min(
                context.snapshot().outputs(),
                Comparator.comparingDouble(fit -> fit.accuracy().q2()))
            .emulator();
    MixtureMember member =
        Collections.max(
            emulator.members(),
            Comparator.comparingDouble(m -> m.processVariance() > 0 ? m.component().weight() : 0));
    double[][] known = Points.join(emulator.data().points(), context.pendingPoints());
    KarhunenLoeve expansion =
        new KarhunenLoeve(
            member.component().kernel(),
            emulator.data().dimension(),
            Math.min(MOST_TERMS, 16 + 3 * known.length));
    // What the expansion leaves out counts as noise.
    double truncation = Math.max(LEAST_NUGGET, 1 - Arrays.stream(expansion.eigenvalues()).sum());
    ToDoubleFunction<double[]> noise = point -> truncation + member.process().noiseVariance(point);
    double[] noises = Arrays.stream(known).mapToDouble(noise).toArray();
    double sd = member.processVariance() > 0 ? Math.sqrt(member.processVariance()) : 1;
    double[] values =
        Arrays.stream(
                emulator.structure().equals(OutputStructure.SMOOTH)
                    ? member.component().scale().toLatent(emulator.data().values())
                    // Bad runs, floors and other regimes are no values of this process, so its
                    // means stand in.
                    : member.process().marginals(emulator.data().points()).means())
            .map(z -> z / sd)
            .toArray();
    DMatrixRMaj design = regressors(expansion, known);
    DMatrixRMaj psi = adapted(expansion, design, values, noises);
    DMatrixRMaj spread = product(design, psi);
    Cholesky factor = JitteredCholesky.withNoise(product(spread, design), noises);
    return candidates -> {
      DMatrixRMaj x = regressors(expansion, candidates);
      DMatrixRMaj explained = product(x, spread);
      factor.solveRows(explained);
      DMatrixRMaj prior =
          CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(product(x, psi), x, null), null);
      DMatrixRMaj learnt =
          CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(explained, explained, null), null);
      return IntStream.range(0, candidates.length)
          .mapToDouble(
              c -> Math.max(0, prior.get(c) - learnt.get(c)) + noise.applyAsDouble(candidates[c]))
          .toArray();
    };
  }

  /** With m = p + q + 2 degrees of freedom, Ψ is itself the expected covariance. */
  private DMatrixRMaj adapted(
      KarhunenLoeve expansion, DMatrixRMaj design, double[] values, double[] noises) {
    DMatrixRMaj psi =
        CommonOps_DDRM.diag(
            DoubleStream.concat(DoubleStream.of(1), Arrays.stream(expansion.eigenvalues()))
                .toArray());
    int n = values.length;
    int q = design.numCols;
    int updates = (int) Math.max(1, Math.min(MOST_UPDATES, WORK / n / Math.pow(n + q, 2)));
    int first = Math.max(1, n - updates);
    DMatrixRMaj last = new DMatrixRMaj(q, 1);
    for (int runs = first; runs <= n; runs++) {
      DMatrixRMaj x = CommonOps_DDRM.extract(design, 0, runs, 0, q);
      DMatrixRMaj y = new DMatrixRMaj(Arrays.copyOf(values, runs));
      double[] vanishing = new double[runs];
      Arrays.fill(vanishing, LEAST_NUGGET);
      // As the noise vanishes, the mode under N(0, I) is the least-squares estimate of least norm.
      DMatrixRMaj estimate =
          estimator == Estimator.OLS
              ? mode(x, y, new DMatrixRMaj(q, 1), CommonOps_DDRM.identity(q), vanishing)
              : mode(x, y, last, psi, Arrays.copyOf(noises, runs));
      if (runs > first) {
        DMatrixRMaj change = CommonOps_DDRM.subtract(estimate, last, null);
        CommonOps_DDRM.multAddTransB(change, change, psi);
      }
      last = estimate;
    }
    return psi;
  }

  /** μ + ΛXᵀ(XΛXᵀ + D)⁻¹(y − Xμ), where D holds the runs' noise variances. It overwrites y. */
  private static DMatrixRMaj mode(
      DMatrixRMaj x, DMatrixRMaj y, DMatrixRMaj mean, DMatrixRMaj covariance, double[] noises) {
    DMatrixRMaj spread = product(x, covariance);
    CommonOps_DDRM.multAdd(-1, x, mean, y);
    DMatrixRMaj mode = mean.copy();
    CommonOps_DDRM.multAddTransA(
        spread,
        new DMatrixRMaj(JitteredCholesky.withNoise(product(spread, x), noises).solve(y.data)),
        mode);
    return mode;
  }

  /** ABᵀ. */
  private static DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numRows);
    NumericBackend.algebra().addProduct(1, a, b, product);
    return product;
  }

  private static DMatrixRMaj regressors(KarhunenLoeve expansion, double[][] points) {
    return new DMatrixRMaj(
        Arrays.stream(points)
            .map(
                point ->
                    DoubleStream.concat(
                            DoubleStream.of(1), Arrays.stream(expansion.eigenfunctions(point)))
                        .toArray())
            .toArray(double[][]::new));
  }
}
