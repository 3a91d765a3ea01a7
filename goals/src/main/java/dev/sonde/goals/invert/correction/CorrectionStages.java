package dev.sonde.goals.invert.correction;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.invert.posterior.CorrectionProbe;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.stage.Stage;
import dev.sonde.goals.stage.StageContext;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An inversion with correction runs, as three stages: the design, the runs at the finished
 * posterior's own draws, and whatever is then left to do.
 *
 * @param goal the inversion itself
 * @param correctionRuns how many runs of the budget are kept for the correction
 */
public record CorrectionStages(
    Goal goal, InversionProblem problem, int correctionRuns, StageContext study) {
  /** The name that the journal gives to the criterion of those runs. */
  private static final String CRITERION = "correction";

  /** How far a template may have rounded a run away from its probe, as a share of the box. */
  private static final double ROUNDING = 0.02;

  /**
   * What the journal keeps while the correction is under way.
   *
   * @param firstRun the correction runs from this number on are the answer's probes, in order
   */
  record State(
      @JsonProperty("firstRun") int firstRun, @JsonProperty("answer") InversionAnswer answer) {
    List<CorrectionProbe> probes() {
      return answer.positions().probes();
    }
  }

  public void run() throws InterruptedException {
    if (study.isExternal()) {
      study.notice(
          "Warning: goal.correction-runs needs a simulator that sonde starts, so the answer will not be corrected.");
      study.run(Stage.of(goal));
      return;
    }
    Optional<State> state = underWay();
    if (state.isPresent()) {
      correct(state.get());
    } else {
      begin();
    }
  }

  private void begin() throws InterruptedException {
    Optional<State> state = Optional.empty();
    if (hasRunsLeft()) {
      if (!study.run(Stage.reserving(goal, correctionRuns))) {
        return;
      }
      state = answerWithProbes().map(answer -> new State(Run.nextNumber(study.runs()), answer));
    }
    if (state.isPresent()) {

      correct(state.get());
    } else {
      study.run(Stage.of(goal));
    }
  }

  /** Warns if the budget has some runs left, but too few. */
  private boolean hasRunsLeft() {
    long made = study.runs().stream().filter(run -> !run.isGiven()).count();
    boolean enough = made + correctionRuns <= study.budget();
    if (!enough && made < study.budget()) {
      study.notice(
          "Warning: too few runs are left for goal.correction-runs, so the answer will not be corrected; that takes budget.runs = %d."
              .formatted(made + correctionRuns));
    }
    return enough;
  }

  private void correct(State state) throws InterruptedException {
    study.answers().saveStageState(state);
    study.notice(
        "The posterior is ready; %s at points drawn from it will now correct for the emulator's error."
            .formatted(TextFormat.count(state.probes().size(), "run")));
    int budget = study.budget();
    List<double[]> left =
        state.probes().stream().skip(runsOf(state).size()).map(CorrectionProbe::point).toList();
    if (!study.run(Stage.scheduled(CRITERION, left))) {
      return;
    }
    if (study.budget() > budget) {
      study.notice(
          "The budget was raised, so the correction is put off; its runs so far become ordinary runs.");
      study.answers().clearStageState();
      begin();
      return;
    }
    RunResults results = study.results();
    ImportanceCorrection correction =
        ImportanceCorrection.of(
            problem,
            state.answer,
            outputsAtProbes(state, results),
            results.size(),
            study.answerSeed(),
            study.parallel());
    if (correction.corrected().isPresent()) {
      study.answers().pin(correction.corrected().get());
      study.answers().clearStageState();
      study.run(Stage.of(goal));
    } else if (study.run(Stage.of(goal))) {
      study
          .answers()
          .read(InversionAnswer.class)
          .ifPresent(last -> study.answers().pin(last.noting(correction.outcome())));
      study.answers().clearStageState();
    }
  }

  /**
   * By the index of a probe, the simulator's outputs there. Where a template has rounded the probe
   * p to p′, they are y(p′) + μ(p) − μ(p′), with the emulators' means μ, since that step can exceed
   * the noise.
   */
  private Map<Integer, double[]> outputsAtProbes(State state, RunResults results) {
    Map<Integer, RunResults.Result> byRun =
        results.successes().stream()
            .collect(Collectors.toMap(RunResults.Result::run, result -> result));
    List<Run> runs = runsOf(state);
    List<Emulator> emulators = List.of();
    Map<Integer, double[]> outputs = new HashMap<>();
    for (int k = 0; k < Math.min(runs.size(), state.probes().size()); k++) {
      RunResults.Result result = byRun.get(runs.get(k).number());
      double[][] probe = {state.probes().get(k).point()};
      if (result == null || Points.gap(result.point(), probe) > ROUNDING) {
        continue;
      }
      double[] values = result.outputs().clone();
      if (Points.isNew(result.point(), probe)) {
        emulators = emulators.isEmpty() ? study.emulators().emulators() : emulators;
        for (int o = 0; o < values.length; o++) {
          List<Prediction> means = emulators.get(o).predict(Points.join(probe, result.point()));
          values[o] += means.get(0).mean() - means.get(1).mean();
        }
      }
      outputs.put(k, values);
    }
    return outputs;
  }

  /** Until its first run is made, a correction is better begun again from a newer answer. */
  private Optional<State> underWay() {
    return study
        .answers()
        .stageState(State.class)
        .or(this::begunWithoutState)
        .filter(state -> !runsOf(state).isEmpty());
  }

  /**
   * The first release journalled no state: a correction had begun if a run lay at the first probe.
   */
  private Optional<State> begunWithoutState() {
    return answerWithProbes()
        .flatMap(
            answer -> {
              double[][] first = {answer.positions().probes().get(0).point()};
              return runsOf(new State(0, answer)).stream()
                  .filter(run -> !Points.isNew(problem.space().toUnit(run.inputs()), first))
                  .findFirst()
                  .map(run -> new State(run.number(), answer));
            });
  }

  private Optional<InversionAnswer> answerWithProbes() {
    return study
        .answers()
        .read(InversionAnswer.class)
        .filter(answer -> !answer.positions().probes().isEmpty());
  }

  private List<Run> runsOf(State state) {
    return study.runs().stream()
        .filter(run -> run.number() >= state.firstRun && run.criterion().equals(CRITERION))
        .toList();
  }
}
