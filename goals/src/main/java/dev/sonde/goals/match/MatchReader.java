package dev.sonde.goals.match;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.goals.match.criteria.NroyCriterion;
import dev.sonde.goals.match.criteria.NroyFilling;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.Limits;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.space.InputSpace;
import java.util.List;
import java.util.Optional;

/** Reads the keys of a history match, whose waves have {@code goal.batch} runs each. */
record MatchReader(GoalContext context) {
  private static final double DEFAULT_CUTOFF = 3;

  GoalReader.Result read() {
    TargetReader targets =
        new TargetReader(context.scalarNames(), context.fields(), context.paths());
    Measurements measurements = targets.read(context.block(), context.stored());
    return new GoalReader.Result(goal(targets.targets(measurements)), measurements);
  }

  private Goal goal(List<MatchTarget> targets) {
    Section block = context.block();
    InputSpace space = context.space();
    Optional<Integer> batch = context.batch();
    double cutoff =
        block
            .optional("cutoff")
            .flatMap(
                s ->
                    s.number(
                        x -> x >= 0.1 && x <= 30,
                        "a number of standard deviations from 0.1 to 30, such as 3"))
            .orElse(DEFAULT_CUTOFF);
    int rank =
        block
            .optional("rank")
            .flatMap(s -> s.integer(1, targets.isEmpty() ? Limits.OUTPUTS : targets.size()))
            .orElse(1);
    Optional<Setting> refocus = block.optional("refocus");
    boolean waves =
        refocus
            .flatMap(s -> s.choice(Choices.words("live", "waves")))
            .filter("waves"::equals)
            .isPresent();
    if (waves && batch.orElse(0) < space.dimension() + 3) {
      refocus
          .orElseThrow()
          .reject(
              "is waves, which needs goal.batch, the runs in each: at least %d, and usually %d."
                  .formatted(space.dimension() + 3, 10 * space.dimension()));
    }
    if (waves && space.fidelity().isPresent()) {
      refocus
          .orElseThrow()
          .reject(
              "is waves, which would leave each wave too few runs at the top level of fidelity; use live.");
    }
    MatchProblem problem =
        new MatchProblem(
            space,
            targets,
            cutoff,
            rank,
            waves ? batch.orElse(0) : 0,
            context.scalars().stream().map(Study.Output::emulator).toList());
    Criterion nroy = new NroyCriterion(problem);
    Criterion filling = new NroyFilling();
    return new HistoryMatchGoal(
        problem,
        new CriterionReader(context)
            .amongWithFields(waves ? List.of(filling, nroy) : List.of(nroy, filling)),
        block
            .optional("target-doubt")
            .flatMap(s -> s.number(x -> x > 0 && x < 1, "a share between 0 and 1, such as 0.05")));
  }
}
