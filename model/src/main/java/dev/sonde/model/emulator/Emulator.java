package dev.sonde.model.emulator;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The emulator of one output: a weighted mixture of Gaussian processes. Immutable. */
public final class Emulator {
  /** Points per projection, which bounds the memory that a prediction takes. */
  private static final int BLOCK = 512;

  private final TrainingSet data;
  private final List<MixtureMember> members;

  private Emulator(TrainingSet data, List<MixtureMember> members) {
    this.data = data;
    this.members = members;
  }

  /**
   * The components share one magnitude. Those whose transform cannot take the runs are left out.
   */
  public static Emulator of(
      List<MixtureComponent> components, TrainingSet data, Parallel parallel) {
    List<MixtureComponent> usable =
        components.stream()
            .filter(component -> Arrays.stream(data.values()).allMatch(component.scale()::admits))
            .toList();
    return usable.isEmpty()
        ? provisional(data)
        : new Emulator(data, parallel.map(usable.size(), i -> usable.get(i).conditionedOn(data)));
  }

  /** With typical hyper-parameters, for runs that say nothing of them or have not been fitted. */
  public static Emulator provisional(TrainingSet data) {
    double[] lengthScales = new double[data.dimension()];
    Arrays.fill(lengthScales, typicalLengthScale(data.dimension()));
    // One run has no spread, so its own size stands in for that of the error.
    ProcessVariance variance =
        data.size() == 1 ? new ProcessVariance.Known(1) : new ProcessVariance.Integrated();
    MixtureComponent component =
        new MixtureComponent(
            1,
            OutputScale.of(OutputTransform.NONE, data.values()),
            ProductKernel.stationary(Kernels.MATERN52, lengthScales),
            new Nugget(1e-8),
            Trend.CONSTANT,
            variance);
    return new Emulator(data, List.of(component.conditionedOn(data)));
  }

  /** Distances in the unit cube grow as √d, and so do the length scales that runs can reveal. */
  public static double typicalLengthScale(int dimension) {
    return 0.5 * Math.sqrt(dimension);
  }

  /** With one more run and the same hyper-parameters, in O(n²). */
  public Emulator condition(double[] point, double value) {
    List<MixtureMember> conditioned =
        members.stream()
            .filter(member -> member.component().scale().admits(value))
            .map(member -> member.condition(point, value))
            .toList();
    TrainingSet grown = data.with(point, value);
    return conditioned.isEmpty() ? provisional(grown) : new Emulator(grown, conditioned);
  }

  /** What a run at each point would give; its noise is part of the error. */
  public List<Prediction> predict(double[][] points) {
    return predict(points, Parallel.SERIAL);
  }

  /** The same, a block to a task. */
  public List<Prediction> predict(double[][] points, Parallel parallel) {
    return parallel
        .map(
            (points.length + BLOCK - 1) / BLOCK,
            i ->
                block(
                    Arrays.copyOfRange(
                        points, i * BLOCK, Math.min(points.length, (i + 1) * BLOCK))))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<Prediction> block(double[][] points) {
    List<MemberPrediction[]> predictions = new ArrayList<>();
    for (MixtureMember member : members) {
      GaussianProcess.Marginals at = member.process().marginals(points);

      predictions.add(predictions(member, points.length, i -> at.means()[i], at::runVariance));
    }
    return mix(predictions);
  }

  /** Each run as the others predict it, with the hyper-parameters held. NaN for a lone run. */
  public List<Prediction> leaveOneOut(Parallel parallel) {
    return mix(
        parallel.map(
            members.size(),
            m -> {
              GaussianProcess.LeaveOneOut left = members.get(m).process().leaveOneOut();
              return predictions(
                  members.get(m), data.size(), i -> left.means()[i], i -> left.variances()[i]);
            }));
  }

  /** Of at most so many members, drawn systematically by weight from {@code offset} in [0, 1). */
  public Emulator thinned(int most, double offset) {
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
        drawn.add(
            new MixtureMember(
                member.component().weighted(share / member.component().weight()),
                member.process()));
      }
      reached = next;
    }
    return new Emulator(data, drawn);
  }

  public TrainingSet data() {
    return data;
  }

  public List<MixtureMember> members() {
    return members;
  }

  public List<MixtureComponent> components() {
    return members.stream().map(MixtureMember::component).toList();
  }

  private static MemberPrediction[] predictions(
      MixtureMember member, int count, IntToDoubleFunction means, IntToDoubleFunction variances) {
    MixtureComponent component = member.component();
    OutputScale scale = component.scale();
    double processVariance = member.processVariance();
    MemberPrediction.Shape shape =
        MemberPrediction.Shape.of(component.variance().degreesOfFreedom(member.process()));
    MemberPrediction[] predictions = new MemberPrediction[count];
    Arrays.setAll(
        predictions,
        i ->
            new MemberPrediction(
                scale.transform(),
                scale.centre() + scale.spread() * means.applyAsDouble(i),
                scale.spread() * Math.sqrt(processVariance * variances.applyAsDouble(i)),
                shape));
    return predictions;
  }

  private List<Prediction> mix(List<MemberPrediction[]> byMember) {
    double magnitude = members.get(0).component().scale().magnitude();
    MixtureMoments mixture = MixtureMoments.of(members);
    return IntStream.range(0, byMember.get(0).length)
        .mapToObj(
            i ->
                new Prediction(
                    byMember.stream().map(predictions -> predictions[i]).toList(),
                    mixture,
                    magnitude))
        .toList();
  }
}
