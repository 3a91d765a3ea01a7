package dev.sonde.model.emulator;

import dev.sonde.model.gp.GaussianProcess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The weighted processes that emulate one regime; for most outputs, the whole of it. */
public record RegimeMixture(List<MixtureMember> members) {

  /**
   * From the members' marginals at some points.
   *
   * @param magnitude the unit of the predictions' arithmetic, which all regimes share
   */
  List<Prediction> predictions(
      List<GaussianProcess.Marginals> marginals, double magnitude, OutputStructure structure) {
    Bounds bounds = structure.bounds();
    List<MemberPrediction[]> byMember =
        IntStream.range(0, members.size())
            .mapToObj(m -> predictions(members.get(m), marginals.get(m), magnitude))
            .toList();
    MixtureMoments mixture = MixtureMoments.of(members);
    Bounds scaled = new Bounds(bounds.lower() / magnitude, bounds.upper() / magnitude);
    boolean uncut = bounds.equals(Bounds.NONE) || structure.censored();
    Prediction[] predictions = new Prediction[byMember.get(0).length];
    for (int i = 0; i < predictions.length; i++) {
      MemberPrediction[] own = new MemberPrediction[members.size()];
      for (int m = 0; m < own.length; m++) {
        own[m] = uncut ? byMember.get(m)[i] : byMember.get(m)[i].keepingMomentsWithin(scaled);
      }
      predictions[i] = new Prediction(Arrays.asList(own), mixture, magnitude, scaled, List.of());
    }
    return List.of(predictions);
  }

  /** Of the predictions, where there are no bounds. */
  double[] means(double[][] points) {
    double[][] byMember =
        members.stream().map(member -> means(member, points)).toArray(double[][]::new);
    MixtureMoments mixture = MixtureMoments.of(members);
    double[] own = new double[byMember.length];
    double[] means = new double[points.length];
    for (int i = 0; i < means.length; i++) {
      for (int m = 0; m < own.length; m++) {
        own[m] = byMember[m][i];
      }
      means[i] = mixture.mean(own);
    }
    return means;
  }

  private static double[] means(MixtureMember member, double[][] points) {
    OutputScale scale = member.component().scale();
    if (scale.transform() == OutputTransform.NONE) {
      double[] means = member.process().means(points);
      Arrays.setAll(means, i -> scale.fromLatent(means[i]));
      return means;
    }
    return Arrays.stream(predictions(member, member.process().marginals(points), 1))
        .mapToDouble(MemberPrediction::mean)
        .toArray();
  }

  static MemberPrediction[] predictions(
      MixtureMember member, GaussianProcess.Marginals at, double magnitude) {
    OutputScale scale = member.component().scale();
    double processVariance = member.processVariance();
    MemberPrediction.Shape shape = MemberPrediction.Shape.of(member.degreesOfFreedom());
    MemberPrediction[] predictions = new MemberPrediction[at.means().length];
    Arrays.setAll(
        predictions,
        i ->
            new MemberPrediction(
                scale.transform(),
                scale.magnitude() / magnitude,
                scale.centre() + scale.spread() * at.means()[i],
                scale.spread() * Math.sqrt(processVariance * at.runVariance(i)),
                member.noiseShare(at, i),
                shape));
    return predictions;
  }

  /** Of at most so many members, drawn systematically by weight from {@code offset} in [0, 1). */
  RegimeMixture thinned(int most, double offset) {
    if (members.size() <= most) {
      return this;
    }
    double total = members.stream().mapToDouble(member -> member.component().weight()).sum();
    List<MixtureMember> drawn = new ArrayList<>();
    double reached = 0;
    for (MixtureMember member : members) {
      double next = reached + member.component().weight() / total;
      double share =
          (Math.floor(most * next + offset) - Math.floor(most * reached + offset)) / most;
      if (share > 0) {
        drawn.add(member.with(member.component().weighted(share / member.component().weight())));
      }
      reached = next;
    }
    return new RegimeMixture(drawn);
  }
}
