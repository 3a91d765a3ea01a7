package dev.sonde.config.reader;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.model.space.Distribution;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.Scale;
import dev.sonde.simulators.text.NumberText;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GumbelDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TriangularDistribution;

/** Reads one item of {@code inputs}. */
final class InputReader {
  private record Range(double lower, double upper) {}

  private InputReader() {}

  static Optional<Input> read(Section item, Optional<String> name) {
    Scale scale =
        item.optional("scale")
            .flatMap(s -> s.choice(Choices.of(Scale.values())))
            .orElse(Scale.LINEAR);
    Optional<Setting> list = item.optional("levels");
    Optional<Levels.Listed> listed = list.flatMap(InputReader::listed);
    Optional<Setting> given =
        list.isPresent() ? item.optional("range") : item.required("range", "range = [10, 60]");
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
    Optional<Levels> levels =
        type.flatMap(s -> s.choice(Choices.words("real", "integer")))
            .filter("integer"::equals)
            .flatMap(any -> both(given, range, InputReader::whole))
            .orElseGet(() -> listed.map(Levels.class::cast));
    Optional<Distribution> distribution =
        item.optional("distribution").flatMap(s -> distribution(s, range));
    item.rejectUnknownKeys();
    return both(
        name,
        range,
        (called, ends) -> new Input(called, ends.lower, ends.upper, scale, distribution, levels));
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

  private static Optional<Distribution> distribution(Setting setting, Optional<Range> range) {
    Optional<Section> block = setting.section();
    Optional<String> type =
        block
            .flatMap(b -> b.required("type", "type = normal"))
            .flatMap(
                s ->
                    s.choice(
                        Choices.words(
                            "uniform", "normal", "lognormal", "triangular", "beta", "gumbel")));
    if (type.isEmpty()) {
      return Optional.empty();
    }
    Section keys = block.orElseThrow();
    Optional<Distribution> distribution =
        switch (type.get()) {
          case "normal" ->
              cut(
                  setting,
                  range,
                  both(number(keys, "mean"), positive(keys, "sd"), NormalDistribution::of));
          case "lognormal" -> cut(setting, range, logNormal(keys));
          case "gumbel" ->
              cut(
                  setting,
                  range,
                  both(number(keys, "location"), positive(keys, "scale"), GumbelDistribution::of));
          case "triangular" -> cut(setting, range, triangular(keys, range));
          case "beta" ->
              both(
                  both(positive(keys, "alpha"), positive(keys, "beta"), BetaDistribution::of),
                  range,
                  (law, ends) -> Distribution.stretched(law, ends.lower, ends.upper));
          default -> Optional.empty();
        };
    keys.rejectUnknownKeys();
    return distribution;
  }

  /** Reads a log-normal law, given by its own mean and sd, or by mu and sigma of its logarithm. */
  private static Optional<ContinuousDistribution> logNormal(Section keys) {
    if (keys.optional("mu").isPresent()) {
      return both(number(keys, "mu"), positive(keys, "sigma"), LogNormalDistribution::of);
    }
    return both(
        positive(keys, "mean"),
        positive(keys, "sd"),
        (mean, sd) -> {
          double variance = Math.max(Math.log1p(Math.pow(sd / mean, 2)), Double.MIN_NORMAL);
          return LogNormalDistribution.of(Math.log(mean) - variance / 2, Math.sqrt(variance));
        });
  }

  private static Optional<ContinuousDistribution> triangular(Section keys, Optional<Range> range) {
    Optional<Double> mode =
        keys.required("mode", "mode = 30")
            .flatMap(
                s ->
                    s.number(
                        x -> range.stream().allMatch(ends -> x >= ends.lower && x <= ends.upper),
                        "a number inside the range"));
    return both(
        mode, range, (peak, ends) -> TriangularDistribution.of(ends.lower, peak, ends.upper));
  }

  private static Optional<Distribution> cut(
      Setting setting, Optional<Range> range, Optional<ContinuousDistribution> law) {
    if (both(law, range, (l, ends) -> !(l.probability(ends.lower, ends.upper) > 1e-12))
        .orElse(false)) {
      return setting.reject(
          "has next to no probability inside the range; check the units of both.");
    }
    return both(law, range, (l, ends) -> Distribution.cut(l, ends.lower, ends.upper));
  }

  private static Optional<Double> number(Section keys, String name) {
    return keys.required(name, name + " = 50").flatMap(Setting::number);
  }

  private static Optional<Double> positive(Section keys, String name) {
    return keys.required(name, name + " = 2").flatMap(Setting::positive);
  }

  private static <A, B, R> Optional<R> both(
      Optional<A> a, Optional<B> b, BiFunction<A, B, R> combine) {
    return a.flatMap(first -> b.map(second -> combine.apply(first, second)));
  }
}
