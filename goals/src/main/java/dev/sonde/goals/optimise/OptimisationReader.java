package dev.sonde.goals.optimise;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.goals.optimise.criteria.ExpectedImprovement;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the keys of an optimisation. */
final class OptimisationReader {
  private static final int MOST_OBJECTIVES = 3;

  /** Each costs an emulator's gradient at every step of a search. */
  private static final int MOST_CONSTRAINTS = 50;

  private final GoalContext context;
  private final Section block;

  /** The outputs that the keys have named so far. */
  private final List<String> used = new ArrayList<>();

  OptimisationReader(GoalContext context) {
    this.context = context;
    block = context.block();
  }

  Optional<GoalReader.Result> read() {
    List<Objective> objectives = objectives();
    List<OutputConstraint> constraints = constraints();
    Optional<Double> target =
        block
            .optional("target-gain")
            .flatMap(
                s ->
                    objectives.size() > 1
                        ? s.number(x -> x > 0 && x < 1, "a share of the hypervolume, such as 0.01")
                        : s.number(x -> x > 0, "a gain above 0, in the objective's unit"));
    OptimisationProblem problem =
        new OptimisationProblem(
            context.space(),
            used.stream().mapToInt(context.scalarNames()::indexOf).toArray(),
            objectives,
            constraints,
            context.isStochastic());
    Criterion criterion =
        new CriterionReader(context).amongWithFields(List.of(new ExpectedImprovement(problem)));
    return Optional.of(new GoalReader.Result(new OptimisationGoal(problem, criterion, target)));
  }

  private List<Objective> objectives() {
    List<Objective> objectives = new ArrayList<>();
    boolean given = false;
    for (String key : List.of("minimise", "minimize", "maximise", "maximize")) {
      for (Setting item : block.list(key)) {
        given = true;
        Optional<String> name = context.scalarNamedBy(item);
        if (name.filter(used::contains).isPresent()) {
          item.reject("names %s, which is an objective already; remove one.".formatted(name.get()));
        } else if (objectives.size() == MOST_OBJECTIVES) {
          item.reject(
              "makes more than %d objectives; keep the others within goal.constraints."
                  .formatted(MOST_OBJECTIVES));
        } else {
          name.ifPresent(
              own -> objectives.add(new Objective(use(own), own, key.startsWith("max"))));
        }
      }
    }
    if (!given) {
      String example = context.scalarNames().stream().findFirst().orElse("mass");
      block
          .required("minimise", "minimise = %s; or maximise".formatted(example))
          .ifPresent(empty -> empty.expected("one to three outputs"));
    }
    return objectives;
  }

  private List<OutputConstraint> constraints() {
    List<Setting> items = block.list("constraints");
    if (items.size() > MOST_CONSTRAINTS) {
      items
          .get(MOST_CONSTRAINTS)
          .reject(
              "has %d items, and the limit is %d; have the simulator give the worst of a group."
                  .formatted(items.size(), MOST_CONSTRAINTS));
      return List.of();
    }
    // Two on one output are one interval, since their errors are not independent.
    Map<String, OutputConstraint> byOutput = new LinkedHashMap<>();
    for (Setting item : items) {
      item.section()
          .flatMap(keys -> constraint(item, keys, byOutput))
          .ifPresent(constraint -> byOutput.put(constraint.name(), constraint));
    }
    return List.copyOf(byOutput.values());
  }

  private Optional<OutputConstraint> constraint(
      Setting item, Section keys, Map<String, OutputConstraint> earlier) {
    Optional<String> name =
        keys.required("output", "{ output = stress, upper = 250 }").flatMap(context::scalarNamedBy);
    Optional<Setting> lowerKey = keys.optional("lower");
    Optional<Setting> upperKey = keys.optional("upper");
    keys.rejectUnknownKeys();
    if (lowerKey.isEmpty() && upperKey.isEmpty()) {
      return item.reject("has an item with no limit; give it upper, lower or both.");
    }
    Optional<OutputConstraint> known = name.map(earlier::get);
    double lower =
        Math.max(
            lowerKey.flatMap(Setting::number).orElse(Double.NEGATIVE_INFINITY),
            known.map(OutputConstraint::lower).orElse(Double.NEGATIVE_INFINITY));
    double upper =
        Math.min(
            upperKey.flatMap(Setting::number).orElse(Double.POSITIVE_INFINITY),
            known.map(OutputConstraint::upper).orElse(Double.POSITIVE_INFINITY));
    if (lower >= upper) {
      return item.reject(
          "has lower %s and upper %s for %s; %s."
              .formatted(
                  NumberText.format(lower),
                  NumberText.format(upper),
                  name.orElse("an output"),
                  lower > upper
                      ? "swap them"
                      : "no run meets a value exactly, so give a tolerance"));
    }
    return name.map(own -> new OutputConstraint(use(own), own, lower, upper));
  }

  private int use(String name) {
    if (!used.contains(name)) {
      used.add(name);
    }
    return used.indexOf(name);
  }
}
