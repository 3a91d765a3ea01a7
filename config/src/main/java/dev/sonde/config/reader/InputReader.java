package dev.sonde.config.reader;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.model.space.Distribution;
import dev.sonde.model.space.ImpliedRange;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.Scale;
import dev.sonde.simulators.text.NumberText;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reads one item of {@code inputs}. */
final class InputReader {
  record Range(double lower, double upper) {}

  private InputReader() {}

  static Optional<Input> read(Section item, Optional<String> name) {
    FidelityReader.rejectStrayCosts(item);
    if (CategoryReader.isCategory(item)) {
      return CategoryReader.read(item, name);
    }
    Optional<Scale> statedScale =
        item.optional("scale").flatMap(s -> s.choice(Choices.of(Scale.values())));
    Scale scale = statedScale.orElse(Scale.LINEAR);
    DistributionReader law = new DistributionReader(item);
    Optional<Setting> list = item.optional("levels");
    Optional<Levels.Listed> listed = list.flatMap(InputReader::listed);
    Optional<Setting> given =
        list.isPresent() || !law.needsRange()
            ? item.optional("range")
            : item.required("range", "range = [10, 60]");
    Optional<Setting> type = item.optional("type");
    if (list.isPresent()) {
      given
          .or(() -> type)
          .ifPresent(s -> s.reject("cannot go with levels, which say it all; remove it."));
    }
    Optional<Range> range =
        list.isPresent()
            ? listed.flatMap(
                own ->
                    checked(list.get(), new Range(own.value(0), own.value(own.count() - 1)), scale))
            : given.flatMap(s -> range(s, scale));
    boolean integer =
        type.flatMap(s -> s.choice(Choices.words("real", "integer", CategoryReader.TYPE)))
            .filter("integer"::equals)
            .isPresent();
    Optional<ImpliedRange> implied =
        list.isEmpty() && given.isEmpty() ? law.impliedRange(statedScale) : Optional.empty();
    Scale axis =
        statedScale
            .or(() -> implied.filter(any -> !integer).map(ImpliedRange::scale))
            .orElse(scale);
    Optional<Range> ends = range.or(() -> implied.map(own -> range(own, integer, axis)));
    Optional<Levels> levels =
        integer && list.isEmpty()
            ? both(given.or(() -> item.optional("distribution")), ends, InputReader::whole)
                .flatMap(whole -> whole)
            : listed.map(Levels.class::cast);
    Optional<Distribution> distribution = law.over(ends, implied.isPresent());
    item.rejectUnknownKeys();
    return both(
        name,
        ends,
        (called, own) -> new Input(called, own.lower, own.upper, axis, distribution, levels));
  }

  /** For whole numbers it is widened to whole ends; on a log scale they start at 1 or more. */
  private static Range range(ImpliedRange implied, boolean integer, Scale scale) {
    if (!integer) {
      return new Range(implied.lower(), implied.upper());
    }
    double lower = Math.floor(scale == Scale.LOG ? Math.max(1, implied.lower()) : implied.lower());
    return new Range(lower, Math.max(lower + 1, Math.ceil(implied.upper())));
  }

  private static Optional<Levels.Listed> listed(Setting setting) {
    List<Double> values =
        setting.list().stream()
            .flatMap(item -> item.number().stream())
            .distinct()
            .sorted()
            .toList();
    return values.size() < Math.max(2, setting.list().size())
        ? setting.expected("two or more different numbers, as in [0, 1]")
        : Optional.of(new Levels.Listed(values));
  }

  private static Optional<Levels> whole(Setting setting, Range range) {
    return range.lower == Math.rint(range.lower)
            && range.upper == Math.rint(range.upper)
            && Math.max(-range.lower, range.upper) < 1e15
        ? Optional.of(new Levels.Whole(range.lower, (long) (range.upper - range.lower) + 1))
        : setting.expected("whole numbers of up to 15 digits, since the input's type is integer");
  }

  private static Optional<Range> range(Setting setting, Scale scale) {
    List<Setting> ends = setting.list();
    if (ends.size() != 2) {
      return setting.expected(
          "the least and the greatest value, with decimal points, as in [0.5, 60]");
    }
    return both(ends.get(0).number(), ends.get(1).number(), Range::new)
        .flatMap(range -> checked(setting, range, scale));
  }

  private static Optional<Range> checked(Setting setting, Range range, Scale scale) {
    String lower = NumberText.format(range.lower);
    double width = range.upper - range.lower;
    if (width < 0) {
      return setting.reject(
          "has min %s above max %s; swap them.".formatted(lower, NumberText.format(range.upper)));
    }
    if (width <= 1e-9 * Math.abs(range.lower)) {
      return setting.reject(
          "leaves no room to vary around %s; widen it, or write the value into the command and drop the input."
              .formatted(lower));
    }
    if (Double.isInfinite(width)) {
      return setting.reject("is too wide for double precision; narrow it.");
    }
    if (scale == Scale.LOG && range.lower <= 0) {
      return setting.reject(
          "starts at %s, which has no logarithm; start above 0, or drop scale = log."
              .formatted(lower));
    }
    return Optional.of(range);
  }

  static <A, B, R> Optional<R> both(Optional<A> a, Optional<B> b, BiFunction<A, B, R> combine) {
    return a.flatMap(first -> b.map(second -> combine.apply(first, second)));
  }
}
