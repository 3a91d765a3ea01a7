package dev.sonde.goals.emulate;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.RoundRobinCriterion;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the keys of an emulation. */
record EmulationReader(GoalContext context) {

  GoalReader.Result read() {
    Optional<Double> target =
        context
            .block()
            .optional("target-q2")
            .flatMap(s -> s.number(x -> x > 0 && x < 1, "a number between 0 and 1, such as 0.99"));
    return new GoalReader.Result(new EmulationGoal(context.space(), criterion(), target));
  }

  private Criterion criterion() {
    Section block = context.block();
    List<String> names =
        Stream.concat(context.scalarNames().stream(), context.fieldNames().stream()).toList();
    List<String> focus =
        block.optional("focus").map(setting -> focus(setting, names)).orElse(names);
    double modeQ2 =
        block
            .optional("mode-q2")
            .flatMap(s -> s.number(x -> x > 0 && x < 1, "a number between 0 and 1, such as 0.95"))
            .orElse(CriterionReader.DEFAULT_MODE_Q2);
    boolean spread =
        block
            .optional("modes")
            .flatMap(s -> s.choice(Choices.words("first", "spread")))
            .orElse("first")
            .equals("spread");
    return new RoundRobinCriterion(
        new CriterionReader(context).among(List.of()),
        indices(context.scalarNames(), focus),
        indices(context.fieldNames(), focus),
        modeQ2,
        spread ? Math.max(2, context.concurrentRuns()) : 1);
  }

  private static List<String> focus(Setting setting, List<String> names) {
    if (setting.list().isEmpty()) {
      setting.expected("at least one output");
    }
    return setting.list().stream().flatMap(item -> item.oneOf(names).stream()).toList();
  }

  private static List<Integer> indices(List<String> names, List<String> focus) {
    return IntStream.range(0, names.size())
        .boxed()
        .filter(j -> focus.contains(names.get(j)))
        .toList();
  }
}
