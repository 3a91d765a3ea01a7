package dev.sonde.goals.calibrate;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.criteria.PosteriorVariance;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.model.Limits;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the keys of a calibration. */
record CalibrationReader(GoalContext context) {
  private static final int DEFAULT_DRAWS = 1000;

  /** Noise is not inferred from fewer measurements. */
  private static final int FEWEST_FOR_NOISE = 3;

  private static final Pattern PERCENT = Pattern.compile("(.+?)\\s*%");

  Optional<GoalReader.Result> read() {
    Section block = context.block();
    Optional<int[]> parameters =
        block
            .required("parameters", "parameters = [conductivity, storage]")
            .flatMap(this::parameters);
    MeasurementReader files = new MeasurementReader(context, parameters.orElse(new int[0]));
    Optional<Measurements> measurements = files.read(parameters.isPresent());
    List<MeasuredOutput> outputs = withNoise(measurements.map(files::outputs));
    boolean discrepancy =
        block
            .optional("discrepancy")
            .flatMap(s -> s.choice(Choices.words("none", "gp")))
            .filter("gp"::equals)
            .isPresent();
    int draws =
        block
            .optional("effective-draws")
            .flatMap(s -> s.integer(100, Limits.DRAWS))
            .orElse(DEFAULT_DRAWS);
    Optional<Double> target =
        block
            .optional("target-shift")
            .flatMap(s -> s.number(x -> x > 0, "a number of standard deviations, such as 0.05"));
    CalibrationProblem problem =
        new CalibrationProblem(
            context.space(), parameters.orElse(new int[0]), outputs, discrepancy);
    Criterion criterion =
        new CriterionReader(context).amongWithFields(List.of(new PosteriorVariance(problem)));
    return measurements.map(
        own -> new GoalReader.Result(new CalibrationGoal(problem, draws, criterion, target), own));
  }

  private Optional<int[]> parameters(Setting setting) {
    InputSpace space = context.space();
    List<String> names =
        setting.list().stream().flatMap(item -> item.oneOf(space.names()).stream()).toList();
    int[] indices = names.stream().mapToInt(space.names()::indexOf).distinct().sorted().toArray();
    if (names.size() < setting.list().size()) {
      return Optional.empty();
    }
    if (names.isEmpty() || indices.length < names.size()) {
      return setting.expected("one or more inputs, each once");
    }
    return Arrays.stream(indices).anyMatch(k -> space.inputs().get(k).isFidelity())
        ? setting.reject("has the fidelity, whose top level is the truth; remove it.")
        : Optional.of(indices);
  }

  /**
   * {@code measured} is empty if the measurements are at fault; the noise's keys are then only
   * checked by themselves.
   */
  private List<MeasuredOutput> withNoise(Optional<List<MeasuredOutput>> measured) {
    Section keys = context.block().block("noise");
    List<MeasuredOutput> outputs = new ArrayList<>();
    for (String name :
        Stream.concat(context.scalarNames().stream(), context.fieldNames().stream()).toList()) {
      Optional<MeasuredOutput> output =
          measured.stream()
              .flatMap(List::stream)
              .filter(own -> own.name().equals(name))
              .findFirst();
      if (output.isPresent()) {
        keys.required(
                name,
                "noise { %s = 0.02 }, the standard deviation of its measurements; or \"5%%\", or unknown"
                    .formatted(name))
            .flatMap(setting -> noise(setting, output.get()))
            .ifPresent(noise -> outputs.add(output.get().with(noise)));
      } else {
        keys.optional(name)
            .filter(any -> measured.isPresent())
            .ifPresent(
                setting ->
                    setting.reject(
                        "is given, but %s has no measurement; check the header of the observations and goal.fields, or remove this key."
                            .formatted(name)));
      }
    }
    keys.rejectUnknownKeys();
    return outputs;
  }

  private static Optional<MeasurementNoise> noise(Setting setting, MeasuredOutput output) {
    String text = String.valueOf(setting.value().unwrapped()).strip();
    if (text.equalsIgnoreCase("unknown")) {
      return output.readings().size() >= FEWEST_FOR_NOISE
          ? Optional.of(MeasurementNoise.UNKNOWN)
          : setting.reject(
              "is unknown, and cannot be estimated from %s; give its standard deviation."
                  .formatted(TextFormat.count(output.readings().size(), "measurement")));
    }
    Matcher percent = PERCENT.matcher(text);
    double size = NumberText.parse(percent.matches() ? percent.group(1) : text).orElse(Double.NaN);
    if (!(size > 0 && Double.isFinite(size))) {
      return setting.expected("a standard deviation above 0, a share such as \"5%\", or unknown");
    }
    if (!percent.matches()) {
      return Optional.of(new MeasurementNoise(MeasurementNoise.Kind.KNOWN, size));
    }
    return Arrays.stream(output.values()).allMatch(value -> value == 0)
        ? setting.reject("is a share of measurements that are all 0; give a standard deviation.")
        : Optional.of(new MeasurementNoise(MeasurementNoise.Kind.PROPORTIONAL, size / 100));
  }
}
