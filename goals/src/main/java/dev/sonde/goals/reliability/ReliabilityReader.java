package dev.sonde.goals.reliability;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.goals.reliability.criteria.UncertaintyReduction;
import dev.sonde.goals.reliability.problem.FailureLimit;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.emulator.Bounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the keys of a reliability study. */
record ReliabilityReader(GoalContext context) {
  /** Each costs a subset simulation after every result. */
  private static final int MOST_LIMITS = 50;

  /** A finer one would take millions of points at every result. */
  private static final double LEAST_TARGET = 0.01;

  Optional<GoalReader.Result> read() {
    Section block = context.block();
    Optional<Setting> failure =
        block.required("failure", "failure = [{ output = margin, below = 0 }]");
    List<FailureLimit> limits = failure.map(this::limits).orElse(List.of());
    boolean needsAll =
        block
            .optional("combine")
            .flatMap(s -> s.choice(Choices.words("any", "all")))
            .filter("all"::equals)
            .isPresent();
    Optional<Double> target =
        block
            .optional("target-error")
            .flatMap(
                s ->
                    s.number(
                        x -> x >= LEAST_TARGET && x < 1,
                        "a share of the probability from 0.01 to under 1, such as 0.05"));
    ReliabilityProblem problem = new ReliabilityProblem(context.space(), limits, needsAll);
    for (int output : problem.outputs()) {
      Bounds ends = problem.interval(output);
      if (ends.lower() >= ends.upper()) {
        failure
            .orElseThrow()
            .reject(
                (needsAll
                        ? "can never hold for %s; for a value outside a band, set goal.combine = any."
                        : "always holds for %s; for a value inside a band, set goal.combine = all.")
                    .formatted(context.scalarNames().get(output)));
      }
    }
    Criterion criterion =
        new CriterionReader(context).amongWithFields(List.of(new UncertaintyReduction(problem)));
    return Optional.of(new GoalReader.Result(new ReliabilityGoal(problem, criterion, target)));
  }

  private List<FailureLimit> limits(Setting setting) {
    List<Setting> items = setting.list();
    if (items.isEmpty() || items.size() > MOST_LIMITS) {
      setting.expected(
          "1 to %d limits, as in [{ output = margin, below = 0 }]".formatted(MOST_LIMITS));
      return List.of();
    }
    List<FailureLimit> limits = new ArrayList<>();
    for (Setting item : items) {
      item.section().ifPresent(keys -> limits.addAll(limits(item, keys)));
    }
    return limits;
  }

  private List<FailureLimit> limits(Setting item, Section keys) {
    Optional<String> name =
        keys.required("output", "{ output = margin, below = 0 }").flatMap(context::scalarNamedBy);
    List<FailureLimit> limits = new ArrayList<>();
    boolean given = false;
    for (String side : List.of("below", "above")) {
      Optional<Setting> setting = keys.optional(side);
      given |= setting.isPresent();
      Optional<Double> threshold = setting.flatMap(Setting::number);
      if (name.isPresent() && threshold.isPresent()) {
        limits.add(
            new FailureLimit(
                context.scalarNames().indexOf(name.get()),
                name.get(),
                threshold.get(),
                side.equals("above")));
      }
    }
    keys.rejectUnknownKeys();
    if (!given) {
      item.reject("has an item with no limit; give it below or above.");
    }
    return limits;
  }
}
