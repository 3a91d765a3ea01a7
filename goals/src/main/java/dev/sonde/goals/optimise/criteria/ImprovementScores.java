package dev.sonde.goals.optimise.criteria;

import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.problem.ReferenceCorner;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Builds the scores of one snapshot. Runs in flight are integrated out by Monte Carlo (Snoek et
 * al., 2012): each scenario draws one member of each mixture and results for those runs, conditions
 * on them, and moves its own front.
 */
public final class ImprovementScores {
  /** So many members of a mixture, or scenarios, are enough to find a score's hills. */
  public static final int FEW = 4;

  private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

  private final OptimisationProblem problem;
  private final Snapshot snapshot;
  private final RankedRuns runs;
  private final List<Emulator> emulators;
  private final double[] reference;

  public ImprovementScores(OptimisationProblem asked, Snapshot snapshot, RankedRuns runs) {
    this.snapshot = snapshot;
    this.runs = runs;
    emulators = asked.emulators(snapshot);
    problem =
        asked.with(
            asked.constraints().stream()
                .filter(own -> !alwaysHeld(own, emulators.get(own.output()).data()))
                .toList());
    reference = ReferenceCorner.of(asked, snapshot, runs);
  }

  /** A constant output's error is only nominal, and would keep runs from anywhere new. */
  private static boolean alwaysHeld(OutputConstraint constraint, TrainingSet data) {
    return data.isConstant() && constraint.excess(data.values()[0]) <= 0;
  }

  /** With no run in flight. See {@link FeasibleImprovement} for {@code doubt}. */
  public LogScore now(int members, double doubt) {
    List<Emulator> thinned = emulators.stream().map(own -> own.thinned(members, 0.5)).toList();
    return ifItSucceeds(List.of(score(thinned, runs.losses(problem), doubt)));
  }

  /** What a run would gain if the emulators' means were the truth. */
  public LogScore ofMeans() {
    return ifItSucceeds(
        List.of(
            new FeasibleImprovement(
                problem,
                emulators.stream()
                    .map(
                        own ->
                            FeasibleImprovement.Output.of(
                                own, OutputForecast.of(own, false).certain()))
                    .toList(),
                boxes(runs.losses(problem)),
                1)));
  }

  /**
   * A score for each of so many scenarios; any first few are spread over the mixtures.
   *
   * @param failed runs where runs fail. They are taken to have given the emulators' means, lest the
   *     variance there draw run after run
   */
  List<LogScore> scenarios(
      int count, double[][] inFlight, double[][] failed, double doubt, UniformRandomProvider rng) {
    double[] offsets = rng.doubles(emulators.size()).toArray();
    Categories categories = problem.space().categories();
    List<LogScore> seeking = new ArrayList<>();
    List<LogScore> gaining = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      List<Emulator> conditioned = new ArrayList<>();
      double[][] values = new double[inFlight.length][emulators.size()];
      for (int j = 0; j < emulators.size(); j++) {
        Emulator emulator = emulators.get(j).thinned(1, (offsets[j] + s * GOLDEN_RATIO) % 1);
        boolean noisy = problem.isNoisy(emulator);
        for (int i = 0; i < inFlight.length; i++) {
          values[i][j] = predict(emulator, inFlight[i]).draw(rng);
          emulator = seeing(emulator, inFlight[i], values[i][j]);
        }
        for (int i = 0; noisy && i < inFlight.length; i++) {
          values[i][j] = predict(emulator, inFlight[i]).mean();
        }
        for (double[] point : failed) {
          emulator = seeing(emulator, point, predict(emulator, point).quantile(0.5));
        }
        conditioned.add(emulator);
      }
      double[] chances = snapshot.successProbabilities(inFlight);
      double[][] drawn =
          IntStream.range(0, inFlight.length)
              .filter(i -> categories.isTop(inFlight[i]) && problem.admits(values[i]))
              .filter(i -> rng.nextDouble() < chances[i])
              .mapToObj(i -> problem.losses(values[i]))
              .toArray(double[][]::new);
      double[][] front = Points.join(runs.losses(problem), drawn);
      (seeksFeasibility(front) ? seeking : gaining).add(score(conditioned, front, doubt));
    }
    // The first score a chance and the others a gain, so they cannot be averaged.
    return seeking.size() >= gaining.size() ? seeking : gaining;
  }

  private static Prediction predict(Emulator emulator, double[] point) {
    return emulator.predict(new double[][] {point}).get(0);
  }

  private static Emulator seeing(Emulator emulator, double[] point, double value) {
    return Double.isFinite(value)
        ? emulator.conditionedOn(emulator.data().with(point, value), Parallel.SERIAL)
        : emulator;
  }

  /**
   * For a batch. Each run in flight or picked is taken to give the emulators' means (Ginsbourger's
   * kriging believer), and each output's mixture is taken for a normal.
   */
  LookaheadScore believing(AcquisitionContext context, double doubt, double offset) {
    List<PendingCovariance> errors =
        emulators.stream().map(own -> PendingCovariance.of(own, FEW, offset)).toList();
    double[][] pending = context.pendingPoints();
    // It has no use for sites. At a run, they add nothing to a candidate's noise.
    double[][] site = {emulators.get(0).data().points()[0]};
    LookaheadScore.Gain gain =
        new BelievedGain(
            errors.stream().mapToDouble(PendingCovariance::unit).toArray(),
            score(emulators, runs.losses(problem), doubt),
            runs.losses(problem));
    double[][] believed =
        Arrays.stream(context.inFlight())
            .filter(problem.space().categories()::isTop)
            .toArray(double[][]::new);
    if (believed.length > 0) {
      List<double[]> means = errors.stream().map(error -> error.at(believed).means()).toList();
      double[] chances = snapshot.successProbabilities(believed);
      for (int i :
          IntStream.range(0, believed.length).filter(run -> chances[run] > 0.5).toArray()) {
        gain = gain.after(means.stream().mapToDouble(own -> own[i]).toArray());
      }
    }
    return new LookaheadScore(
        errors.stream().map(error -> new OneStepLookahead(error.after(pending), site)).toList(),
        gain);
  }

  /**
   * The improvement on a front that holds believed runs. {@code units} are those of the
   * look-aheads.
   */
  private final class BelievedGain implements LookaheadScore.Gain {
    private final double[] units;
    private final FeasibleImprovement improvement;
    private final double[][] front;

    BelievedGain(double[] units, FeasibleImprovement improvement, double[][] front) {
      this.units = units;
      this.improvement = improvement;
      this.front = front;
    }

    @Override
    public ToDoubleFunction<LookaheadScore.Effect> given(double[][] variances) {
      return effect ->
          Math.exp(
              improvement
                  .of(
                      j ->
                          List.of(
                              TransformedNormal.of(
                                  units[j] * effect.means()[j],
                                  units[j] * Math.sqrt(effect.variances()[j]))),
                      0)
                  .log());
    }

    @Override
    public LookaheadScore.Gain after(double[] means) {
      double[] values = means.clone();
      RowOps.multiply(values, units, values.length);
      if (!problem.admits(values) || !ParetoFront.improves(problem.losses(values), front)) {
        return this;
      }
      double[][] wider = Points.join(front, problem.losses(values));
      return new BelievedGain(units, improvement.on(boxes(wider)), wider);
    }
  }

  private FeasibleImprovement score(List<Emulator> used, double[][] front, double doubt) {
    List<FeasibleImprovement.Output> outputs = new ArrayList<>();
    for (Emulator emulator : used) {
      Emulator real = emulators.get(outputs.size());
      outputs.add(
          FeasibleImprovement.Output.of(real, OutputForecast.of(emulator, problem.isNoisy(real))));
    }
    return new FeasibleImprovement(problem, outputs, boxes(front), doubt);
  }

  private boolean seeksFeasibility(double[][] front) {
    return front.length == 0 && !problem.constraints().isEmpty();
  }

  private List<ParetoFront.Box> boxes(double[][] front) {
    return seeksFeasibility(front) ? List.of() : ParetoFront.undominated(front, reference);
  }

  /** The mean of these scores, weighed by the chance that a run succeeds. */
  LogScore ifItSucceeds(List<LogScore> scores) {
    SuccessChance success = new SuccessChance(snapshot);
    LogValue share = LogValue.constant(1.0 / scores.size());
    return (point, withGradient, blur) -> {
      LogValue sum = LogValue.ZERO;
      for (LogScore score : scores) {
        sum = sum.plus(score.at(point, withGradient, blur));
      }
      return sum.times(share).times(success.weightAt(point, withGradient));
    };
  }
}
