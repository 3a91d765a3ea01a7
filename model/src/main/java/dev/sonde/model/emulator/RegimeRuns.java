package dev.sonde.model.emulator;

import dev.sonde.model.Limits;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.censoring.ExpectationPropagation;
import dev.sonde.model.gp.censoring.Inequality;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.VaryingNoise;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What the runs say of one regime's function: its value at some points, and a bound on it at
 * others. A run on a floor is such a bound; so, across a kink, is every run of another regime.
 *
 * @param exactPoints the index, among all the distinct points, of each point of {@code exact}
 * @param boundedPoints likewise, for each of {@code inequalities}, whose thresholds are on the
 *     output's own scale
 */
record RegimeRuns(
    DistinctRuns exact, int[] exactPoints, List<Inequality> inequalities, int[] boundedPoints) {
  /**
   * An inequality that the exact runs already put this many standard deviations inside says nothing
   * new.
   */
  private static final double CERTAIN = 5;

  private static final int MOST_INEQUALITIES = 400;

  static RegimeRuns of(OutputStructure structure, DistinctRuns all, int[] labels, int regime) {
    int[] exact = structure.exact(all, labels, regime);
    Regimes.Border border = structure.border().orElse(Regimes.Border.JUMP);
    int[] bounded =
        Arrays.stream(Points.scrambled(all.points()))
            .filter(
                i ->
                    labels[i] == regime
                        ? structure.censors(all.values()[i])
                        : labels[i] >= 0 && border != Regimes.Border.JUMP)
            .limit(Limits.EXACT_POINTS)
            .sorted()
            .toArray();
    double[] means = bounded.length == 0 ? new double[0] : all.means();
    List<Inequality> inequalities =
        Arrays.stream(bounded)
            .mapToObj(
                i ->
                    labels[i] == regime
                        ? new Inequality(
                            all.points()[i],
                            structure.bounds().clip(means[i]),
                            means[i] >= structure.bounds().upper())
                        : new Inequality(all.points()[i], means[i], border == Regimes.Border.LEAST))
            .toList();
    return new RegimeRuns(all.subset(exact), exact, inequalities, bounded);
  }

  /** The regime's components that suit its runs; or else a provisional one. */
  List<MixtureComponent> usable(List<MixtureComponent> all, int regime) {
    List<MixtureComponent> usable =
        all.stream().filter(own -> own.regime() == regime && suits(own)).toList();
    return usable.isEmpty()
        ? List.of(
            MixtureComponent.provisional(exact.allValues(), exact.dimension()).inRegime(regime))
        : usable;
  }

  /**
   * Whether the component's transform can take every exact value, and reach every ceiling on the
   * function.
   */
  private boolean suits(MixtureComponent component) {
    return Arrays.stream(exact.allValues()).allMatch(component.scale()::admits)
        && inequalities.stream()
            .allMatch(bound -> bound.above() || component.scale().admits(bound.threshold()));
  }

  /** The process variance is estimated from the exact runs alone. */
  MixtureMember member(
      MixtureComponent component, Optional<ToDoubleFunction<double[]>> noiseShape) {
    NoiseModel noise =
        noiseShape.isPresent()
            ? new VaryingNoise(component.noise(), noiseShape.get())
            : component.noise();
    Observations seen = exact.observations(component.scale());
    MixtureMember member =
        MixtureMember.of(component, component.process(noise, seen), new SeenPoints(exactPoints));
    double variance = member.processVariance();
    int[] open = variance > 0 ? open(member) : new int[0];
    if (open.length == 0) {
      return member;
    }
    List<Inequality> latent =
        Arrays.stream(open).mapToObj(j -> latent(j, component.scale())).toList();
    Projection prior =
        member.process().project(latent.stream().map(Inequality::point).toArray(double[][]::new));
    DMatrixRMaj covariance = prior.covariances(prior);
    CommonOps_DDRM.scale(variance, covariance);
    double[] noises = prior.marginals().noises();
    ExpectationPropagation.Sites sites =
        ExpectationPropagation.sites(
            latent,
            prior.marginals().means(),
            covariance.get2DData(),
            Vectors.times(variance, noises));
    double[] extra = new double[sites.indices().length];
    Arrays.setAll(
        extra, j -> Math.max(0, sites.variances()[j] / variance - noises[sites.indices()[j]]));
    return new MixtureMember(
        component,
        component.process(
            noise, seen.join(Observations.uncertain(sites.points(), sites.values(), extra))),
        member.ownVariance(),
        member.degreesOfFreedom(),
        new SeenPoints(
            IntStream.concat(
                    Arrays.stream(exactPoints),
                    Arrays.stream(sites.indices()).map(j -> boundedPoints[open[j]]))
                .toArray()));
  }

  /** The inequalities that the exact runs leave in doubt, the most doubtful first. */
  private int[] open(MixtureMember member) {
    if (inequalities.isEmpty()) {
      return new int[0];
    }
    GaussianProcess.Marginals at =
        member
            .process()
            .marginals(inequalities.stream().map(Inequality::point).toArray(double[][]::new));
    double[] margins = new double[inequalities.size()];
    Arrays.setAll(
        margins,
        j -> {
          Inequality bound = latent(j, member.component().scale());
          return bound.sign()
              * (at.means()[j] - bound.threshold())
              / Math.sqrt(member.processVariance() * at.runVariance(j));
        });
    return Arrays.stream(Ranking.ascending(margins))
        .filter(j -> margins[j] < CERTAIN && Double.isFinite(margins[j]))
        .limit(MOST_INEQUALITIES)
        .toArray();
  }

  private Inequality latent(int index, OutputScale scale) {
    Inequality bound = inequalities.get(index);
    return new Inequality(bound.point(), scale.toLatent(bound.threshold()), bound.above());
  }
}
