package dev.sonde.config.goal;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.acquisition.LocalMmse;
import dev.sonde.model.acquisition.MaximumEntropy;
import dev.sonde.model.acquisition.Minimax;
import dev.sonde.model.acquisition.Mmse;
import dev.sonde.model.acquisition.RoundRobinCriterion;
import dev.sonde.model.acquisition.SpaceFilling;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the keys of the goal block that say where to run.
 *
 * @param numbers the outputs that are not fields
 * @param width the runs that are out at once
 */
public record CriterionReader(Section block, List<String> numbers, List<String> fields, int width) {
  /** That of Gervais et al. */
  private static final double USUAL_MODE_Q2 = 0.95;

  /** One of a goal's own, the first by default, or any that serves all goals. */
  Criterion among(List<Criterion> own) {
    MaximumEntropy.Estimator estimator =
        block
            .optional("estimator")
            .flatMap(s -> s.choice(Choices.of(MaximumEntropy.Estimator.values())))
            .orElse(MaximumEntropy.Estimator.BAYES);
    List<Criterion> choices = new ArrayList<>(own);
    choices.addAll(
        List.of(
            new Imse(),
            new Mmse(),
            new Minimax(),
            new LocalMmse(),
            new MaximumEntropy(estimator),
            new SpaceFilling()));
    return block
        .optional("criterion")
        .flatMap(s -> s.choice(Choices.of(choices, Criterion::name)))
        .orElse(choices.get(0));
  }

  /** The same, but one that serves all goals is steered over every output, fields too. */
  Criterion amongWithFields(List<Criterion> own) {
    Criterion chosen = among(own);
    return own.contains(chosen)
        ? chosen
        : new RoundRobinCriterion(
            chosen, indices(numbers, numbers), indices(fields, fields), USUAL_MODE_Q2, 1);
  }

  Criterion forEmulation() {
    List<String> names = Stream.concat(numbers.stream(), fields.stream()).toList();
    List<String> focus =
        block.optional("focus").map(setting -> focus(setting, names)).orElse(names);
    double modeQ2 =
        block
            .optional("mode-q2")
            .flatMap(s -> s.number(x -> x > 0 && x < 1, "a number between 0 and 1, such as 0.95"))
            .orElse(USUAL_MODE_Q2);
    boolean spread =
        block
            .optional("modes")
            .flatMap(s -> s.choice(Choices.words("first", "spread")))
            .orElse("first")
            .equals("spread");
    return new RoundRobinCriterion(
        among(List.of()),
        indices(numbers, focus),
        indices(fields, focus),
        modeQ2,
        spread ? Math.max(2, width) : 1);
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
