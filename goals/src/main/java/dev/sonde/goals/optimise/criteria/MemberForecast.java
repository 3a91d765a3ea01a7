package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.MixtureMoments;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/** The forecast of an output with one regime: a normal for each member, with exact gradients. */
final class MemberForecast implements OutputForecast {
  /** {@code unit} is the sd on the transformed scale where the variance ratio is 1. */
  private record Member(
      LogValue weight, OutputScale scale, PointwiseProcess process, double unit) {}

  private final List<Member> members = new ArrayList<>();
  private final boolean noisy;

  MemberForecast(Emulator emulator, boolean noisy) {
    this.noisy = noisy;
    MixtureMoments mixture = MixtureMoments.of(emulator.members());
    for (MixtureMember member : emulator.members()) {
      OutputScale scale = member.component().scale();
      // A constant output has σ² = 0. With 1 in its place, the criterion still fills the space.
      double variance = emulator.data().isConstant() ? 1 : member.processVariance();
      members.add(
          new Member(
              LogValue.constant(mixture.share(members.size())),
              scale,
              member.process().pointwise(),
              scale.spread() * Math.sqrt(variance)));
    }
  }

  @Override
  public List<TransformedNormal> at(double[] point, boolean withGradient) {
    List<TransformedNormal> laws = new ArrayList<>(members.size());
    for (Member member : members) {
      PointwiseProcess.Site site = member.process.site(point);
      GaussianProcess.Gradient gradient =
          withGradient
              ? member.process.gradient(point)
              : new GaussianProcess.Gradient(LogValue.FLAT, LogValue.FLAT);
      double root =
          Math.sqrt(site.variance() + (noisy ? 0 : site.noise()) + GaussianProcess.RESOLUTION);
      OutputScale scale = member.scale;
      laws.add(
          new TransformedNormal(
              member.weight,
              scale.transform(),
              scale.magnitude(),
              scale.centre() + scale.spread() * site.mean(),
              Vectors.times(scale.spread(), gradient.mean()),
              member.unit * root,
              Vectors.times(member.unit / (2 * root), gradient.variance()),
              noisy ? member.unit * Math.sqrt(site.noise()) : 0));
    }
    return laws;
  }
}
