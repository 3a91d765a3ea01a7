package dev.sonde.goals.invert;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.study.Measurements;
import dev.sonde.goals.invert.correction.ImportanceCorrection;
import dev.sonde.goals.invert.criteria.ExpectedConditionalDivergence;
import dev.sonde.goals.invert.criteria.WeightedImse;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.Limits;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.space.InputSpace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the keys of an inversion. */
final class InversionReader {
  /** With more observations than this, joint errors cost too much to be the default. */
  private static final int MAX_JOINT_OBSERVATIONS = 100;

  private static final int DEFAULT_DRAWS = 1000;

  private final Section block;
  private final InputSpace space;
  private final List<String> outputs;
  private final StudyPaths paths;
  private final GoalContext context;
  private Measurements measurements;

  InversionReader(GoalContext context) {
    this.context = context;
    block = context.block();
    space = context.space();
    outputs = context.scalarNames();
    paths = context.paths();
    measurements = context.stored();
  }

  Optional<GoalReader.Result> read() {
    Optional<PriorReader.InputPrior> inputPrior = new PriorReader(block, space).read();
    List<Observation> observations = observations(inputPrior);
    double[] noise = noise(observations);
    int draws =
        block
            .optional("effective-draws")
            .flatMap(s -> s.integer(100, Limits.DRAWS))
            .orElse(DEFAULT_DRAWS);
    int correctionRuns = correctionRuns(context.budget(), observations.size());
    if (correctionRuns > 0 && context.isStochastic()) {
      block.rejectIfGiven(
          "correction-runs",
          "takes each run for the simulator's exact value, which a stochastic one does not give; remove it, and spend those runs on the design.");
    }
    if (correctionRuns > 0 && context.budget().cost().isPresent()) {
      block.rejectIfGiven(
          "correction-runs",
          "cannot go with budget.cost, since these runs use the highest fidelity and would exceed it; remove one of the two keys.");
    }
    boolean joint = joint(observations.size(), correctionRuns);
    Optional<Double> target =
        block
            .optional("target-shift")
            .flatMap(s -> s.number(x -> x > 0, "a number of standard deviations, such as 0.05"));
    double alpha =
        block
            .optional("alpha")
            .flatMap(s -> s.number(x -> x > 0 && x <= 1, "a number above 0 and up to 1"))
            .orElse(WeightedImse.USUAL_ALPHA);

    return inputPrior.map(
        known -> {
          int[] unobserved = known.unobserved().stream().mapToInt(k -> k).toArray();
          InversionProblem problem =
              new InversionProblem(
                  space, outputs, unobserved, known.prior(), observations, noise, joint);
          Criterion criterion =
              new CriterionReader(context)
                  .among(
                      List.of(
                          new ExpectedConditionalDivergence(problem),
                          new WeightedImse(problem, alpha)));
          return new GoalReader.Result(
              new InversionGoal(
                  problem, new SamplingSettings(draws, correctionRuns), criterion, target),
              measurements);
        });
  }

  private List<Observation> observations(Optional<PriorReader.InputPrior> inputPrior) {
    Optional<Setting> setting = block.required("observations", "observations = gaugings.csv");
    Optional<Path> file = setting.flatMap(paths::file);
    if (file.isEmpty() || inputPrior.isEmpty()) {
      return List.of();
    }
    List<Integer> observed =
        IntStream.range(0, space.dimension())
            .boxed()
            .filter(k -> !inputPrior.get().unobserved().contains(k))
            .toList();
    ObservationReader reader =
        new ObservationReader(setting.orElseThrow(), space, observed, outputs);
    Optional<Measurements> found =
        paths.checked() ? reader.measurements(file.get()) : Optional.of(measurements);
    measurements = found.orElse(Measurements.NONE);
    return found.map(reader::observations).orElse(List.of());
  }

  private double[] noise(List<Observation> observations) {
    Section keys = block.block("noise");
    double[] noise = new double[outputs.size()];
    for (int j = 0; j < noise.length; j++) {
      String name = outputs.get(j);
      Optional<Setting> setting =
          Arrays.stream(measurements.columns().getOrDefault(name, new double[0]))
                  .anyMatch(value -> !Double.isNaN(value))
              ? keys.required(
                  name,
                  "noise { %s = 0.02 }, the standard deviation of its measurements".formatted(name))
              : keys.optional(name);
      if (setting.isPresent()
          && !observations.isEmpty()
          && !measurements.columns().containsKey(name)) {
        setting
            .get()
            .reject(
                "is given, but the observations have no column %s; correct their header, or remove this key."
                    .formatted(name));
      }
      noise[j] = setting.flatMap(Setting::positive).orElse(Double.NaN);
    }
    keys.rejectUnknownKeys();
    return noise;
  }

  private int correctionRuns(Budget budget, int observations) {
    int fewest = ImportanceCorrection.FEWEST_RUNS_EACH * observations;
    return block
        .optional("correction-runs")
        .flatMap(
            s ->
                s.number(
                    x -> x == 0 || (x == Math.rint(x) && x >= fewest && x <= budget.runs()),
                    "0, or a whole number from %d (%d for each observation) up to budget.runs, which includes them"
                        .formatted(fewest, ImportanceCorrection.FEWEST_RUNS_EACH)))
        .orElse(0.0)
        .intValue();
  }

  private boolean joint(int observations, int correctionRuns) {
    Optional<Setting> setting = block.unlessAuto("emulator-error");
    Optional<Boolean> joint =
        setting.flatMap(s -> s.choice(Choices.words("joint", "independent"))).map("joint"::equals);
    if (joint.orElse(false) && correctionRuns > 0) {
      setting
          .orElseThrow()
          .reject(
              "cannot be joint with goal.correction-runs, which weighs each observation alone; use independent.");
    }
    return joint.orElse(observations <= MAX_JOINT_OBSERVATIONS && correctionRuns == 0);
  }
}
