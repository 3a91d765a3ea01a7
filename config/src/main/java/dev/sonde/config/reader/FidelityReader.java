package dev.sonde.config.reader;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads the keys of a fidelity: the input whose levels are versions of the simulator, and {@code
 * budget.cost}.
 */
final class FidelityReader {
  private FidelityReader() {}

  /** A flag that is at fault counts as true, and {@link #read} reports it. */
  static boolean isFidelity(Section item) {
    return item.optional("fidelity")
        .filter(flag -> !String.valueOf(flag.value().unwrapped()).matches("(?i)false|no"))
        .isPresent();
  }

  static void rejectStrayCosts(Section item) {
    if (!isFidelity(item)) {
      item.rejectIfGiven(
          "costs", "are for the levels of a fidelity; add fidelity = true, or remove them.");
    }
  }

  /** {@code labels} reads the list of levels. */
  static Optional<Category> read(Section item, Function<Setting, Optional<Category>> labels) {
    item.optional("fidelity").ifPresent(Setting::flag);
    item.optional("type").ifPresent(type -> type.choice(Choices.words(CategoryReader.TYPE)));
    for (String key : List.of("range", "scale", "distribution")) {
      item.rejectIfGiven(key, "cannot go with fidelity; list the levels instead, the truth last.");
    }
    Optional<Setting> list = item.required("levels", "levels = [coarse, fine]");
    Optional<Category> levels =
        list.flatMap(labels)
            .flatMap(
                own ->
                    own.count() <= Fidelity.MOST_LEVELS
                        ? Optional.of(own)
                        : list.orElseThrow()
                            .reject(
                                "has %d levels, and a fidelity may have %d; keep those whose costs differ most."
                                    .formatted(own.count(), Fidelity.MOST_LEVELS)));
    Optional<Setting> costs = item.optional("costs");
    item.rejectUnknownKeys();
    return levels.map(
        own ->
            new Category(
                own.levels(),
                true,
                costs.flatMap(setting -> costs(setting, own)).orElse(List.of())));
  }

  private static Optional<List<Double>> costs(Setting setting, Category levels) {
    List<Double> costs =
        setting.list().stream()
            .map(
                cost ->
                    cost.number(x -> x >= 1e-100 && x <= 1e100, "a number above 0")
                        .orElse(Double.NaN))
            .toList();
    if (costs.size() != levels.count()) {
      return setting.expected(
          "a cost for each of the %d levels, in their order".formatted(levels.count()));
    }
    double top = costs.get(costs.size() - 1);
    return costs.stream().anyMatch(cost -> cost > top)
        ? setting.reject(
            "makes another level dearer than the last, %s, which is taken as the truth; list the levels from coarse to fine."
                .formatted(levels.labels().get(costs.size() - 1)))
        : Optional.of(costs);
  }

  /** Notes an error if more than one input is a fidelity. */
  static void requireOne(Section root, List<Input> inputs) {
    List<String> names = inputs.stream().filter(Input::isFidelity).map(Input::name).toList();
    if (names.size() > 1) {
      root.rejectIfGiven(
          "inputs",
          "has fidelity = true for %s; keep one, whose levels may each stand for several settings."
              .formatted(TextFormat.list(names)));
    } else if (names.size() == 1 && inputs.size() == 1) {
      root.rejectIfGiven(
          "inputs", "has only the fidelity %s; add an input that varies.".formatted(names.get(0)));
    }
  }

  /**
   * Reads {@code budget.cost}: a number in the unit of the costs, or a time where they are
   * measured.
   */
  static Optional<Double> limit(Setting setting, InputSpace space, boolean external) {
    if (space.fidelity().isEmpty()) {
      return setting.reject(
          "needs an input with fidelity = true; without one, give budget.runs or budget.time.");
    }
    List<Double> costs = space.fidelity().get().costs();
    if (costs.isEmpty()) {
      return external
          ? setting.reject(
              "needs the fidelity's costs, since sonde cannot time runs that are made elsewhere; add them, as in costs = [1, 40].")
          : setting.value().unwrapped() instanceof Number
              ? setting.positive()
              : setting.duration().map(time -> time.toMillis() / 1e3);
    }
    double least = 2 * costs.stream().mapToDouble(cost -> cost).sum();
    return setting.number(
        x -> x >= least,
        "at least %s, in the unit of the costs, which pays for two runs at each level"
            .formatted(NumberText.format(least)));
  }
}
