package dev.sonde.model.collapsed;

import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.PointwiseProcess;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One output's emulator as a single Gaussian process that is cheap at one point, in units of the
 * measurement noise. Its mean is that of the few members that best match the mixture's. Its error
 * is that of one of them, the lead, scaled to the mixture's, and carried through the transform by
 * the delta method.
 */
public final class CollapsedGp {
  /** The member itself, and its weight in the mean. */
  record Part(MixtureMember member, double weight) {}

  /**
   * The process at one point. {@code sd} is the standard deviation where the lead's variance ratio
   * is 1.
   */
  public record Marginal(PointwiseProcess.Site site, double mean, double sd, double variance) {}

  private final PointwiseProcess[] processes;
  private final OutputScale[] scales;
  private final double[] weights;
  private final double errorScale;

  /** The first part is the lead, and {@code inflation} the factor on its variance. */
  CollapsedGp(List<Part> parts, double inflation, double noise) {
    processes =
        parts.stream()
            .map(part -> part.member.process().pointwise())
            .toArray(PointwiseProcess[]::new);
    scales =
        parts.stream().map(part -> part.member.component().scale()).toArray(OutputScale[]::new);
    weights = parts.stream().mapToDouble(part -> part.weight / noise).toArray();
    MixtureMember lead = parts.get(0).member;
    errorScale = Math.sqrt(inflation * lead.processVariance()) / noise;
  }

  public double mean(double[] point) {
    return mean(processes[0].mean(point), point);
  }

  public Marginal marginalAt(double[] point) {
    PointwiseProcess.Site site = processes[0].site(point);
    double sd = sd(site.mean());
    return new Marginal(site, mean(site.mean(), point), sd, sd * sd * runVariance(site));
  }

  /** x ↦ cov(x, source) / var(source), on the lead's latent scale. */
  public ToDoubleFunction<double[]> relativeCovariance(Marginal source) {
    double[] weight = {1 / runVariance(source.site)};
    return processes[0].group(source.site).blend(weight, (mean, covariance) -> covariance);
  }

  public int members() {
    return processes.length;
  }

  /** Points whose covariances with many others are needed. */
  public Group group(List<Marginal> marginals) {
    return new Group(marginals);
  }

  public final class Group {
    private final PointwiseProcess.Group sites;
    private final double[] sds;

    private Group(List<Marginal> marginals) {
      PointwiseProcess.Site[] members = new PointwiseProcess.Site[marginals.size()];
      sds = new double[members.length];
      for (int i = 0; i < sds.length; i++) {
        members[i] = marginals.get(i).site;
        sds[i] = marginals.get(i).sd;
      }
      sites = processes[0].group(members);
    }

    public double[] covariances(Marginal marginal) {
      double[] row = sites.covariances(marginal.site);
      for (int i = 0; i < row.length; i++) {
        row[i] *= marginal.sd * sds[i];
      }
      return row;
    }

    /** The mean plus Σ aᵢ cov(x, pointᵢ). */
    public ToDoubleFunction<double[]> shiftedMean(double[] a) {
      double[] scaled = new double[a.length];
      Arrays.setAll(scaled, i -> a[i] * sds[i]);
      ToDoubleFunction<double[]> lead =
          sites.blend(
              scaled,
              (latent, shift) -> weights[0] * scales[0].fromLatent(latent) + sd(latent) * shift);
      return point -> lead.applyAsDouble(point) + others(point);
    }
  }

  private static double runVariance(PointwiseProcess.Site site) {
    return site.variance() + (site.noise() + GaussianProcess.RESOLUTION);
  }

  private double sd(double latent) {
    return errorScale * scales[0].slope(latent);
  }

  private double mean(double leadLatent, double[] point) {
    return weights[0] * scales[0].fromLatent(leadLatent) + others(point);
  }

  private double others(double[] point) {
    double sum = 0;
    for (int m = 1; m < processes.length; m++) {
      sum += weights[m] * scales[m].fromLatent(processes[m].mean(point));
    }
    return sum;
  }
}
