package dev.sonde.model.probability;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.MixtureMoments;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.gp.GaussianProcess;
import java.util.Arrays;
import java.util.List;

/**
 * A region in which some margins are all negative. It is cheap, and continuous where it can be, so
 * that searches can find an event; {@link EventChances} then judges it.
 */
public record LimitState(List<Margin> margins) {
  private static final int MEMBERS = 3;

  /** A regime with less chance than this is passed over. */
  private static final double LEAST_CHANCE = 0.01;

  /** How far an output is from passing a threshold, in its standard deviations over the runs. */
  public record Margin(Emulator emulator, double threshold, boolean above, double unit) {
    static Margin of(Emulator emulator, double threshold, boolean above) {
      return new Margin(
          emulator.thinned(MEMBERS, 0.5),
          threshold,
          above,
          OutputScale.of(OutputTransform.NONE, emulator.data().values()).slope(0));
    }

    Margin movedBy(double units) {
      return new Margin(emulator, threshold + units * unit, above, unit);
    }

    /** With a {@code doubt} above 0, of the member that comes nearest within so many of its sds. */
    double[] at(double[][] points, double doubt) {
      if (emulator.regimes().size() > 1) {
        return emulator.predict(points).stream().mapToDouble(own -> across(own, doubt)).toArray();
      }
      List<MixtureMember> members = emulator.members();
      MixtureMoments mixture = MixtureMoments.of(members);
      double[] margins = new double[points.length];
      for (int m = 0; m < members.size(); m++) {
        MixtureMember member = members.get(m);
        OutputScale scale = member.component().scale();
        double[] latent = latent(member, points, above ? doubt : -doubt);
        for (int i = 0; i < points.length; i++) {
          // It goes on below a floor, and a root keeps its sign, so that the margin has a slope.
          boolean negativeRoot =
              scale.transform() == OutputTransform.SQRT && latent[i] < scale.toLatent(0);
          double own = from((negativeRoot ? -1 : 1) * scale.fromLatent(latent[i]));
          margins[i] =
              doubt == 0
                  ? margins[i] + mixture.share(m) * own
                  : m == 0 ? own : Math.min(margins[i], own);
        }
      }
      return margins;
    }

    private static double[] latent(MixtureMember member, double[][] points, double deviations) {
      if (deviations == 0) {
        return Arrays.stream(points).mapToDouble(member.process().pointwise()::mean).toArray();
      }
      GaussianProcess.Marginals at = member.process().marginals(points);
      double[] latent = new double[points.length];
      Arrays.setAll(
          latent,
          i ->
              at.means()[i] + deviations * Math.sqrt(member.processVariance() * at.runVariance(i)));
      return latent;
    }

    private double across(Prediction prediction, double doubt) {
      double likeliest =
          prediction.byRegime().stream()
              .mapToDouble(Prediction.RegimePrediction::probability)
              .max()
              .orElseThrow();
      return prediction.byRegime().stream()
          .filter(own -> own.probability() >= (doubt == 0 ? likeliest : LEAST_CHANCE))
          .mapToDouble(own -> from(own.given().mean()) - doubt * own.given().sd() / unit)
          .min()
          .orElse(Double.NaN);
    }

    private double from(double value) {
      double margin = (above ? threshold - value : value - threshold) / unit;
      return Double.isFinite(margin) ? margin : margin < 0 ? -1e100 : 1e100;
    }
  }

  /** The greatest of the margins. */
  public double[] at(double[][] points, double doubt) {
    double[] greatest = margins.get(0).at(points, doubt);
    for (Margin margin : margins.subList(1, margins.size())) {
      double[] own = margin.at(points, doubt);
      Arrays.setAll(greatest, i -> Math.max(greatest[i], own[i]));
    }
    return greatest;
  }
}
