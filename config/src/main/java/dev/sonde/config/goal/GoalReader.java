package dev.sonde.config.goal;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.goals.emulate.EmulationGoal;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.criteria.ExpectedConditionalDivergence;
import dev.sonde.goals.invert.criteria.WeightedImse;
import dev.sonde.goals.invert.posterior.ImportanceCorrection;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.Limits;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.space.InputSpace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the keys of the goal block that say what the study is for. */
public final class GoalReader {
  /** With more observations than this, joint errors cost too much to be the default. */
  private static final int MOST_JOINT = 100;

  private static final int USUAL_DRAWS = 1000;

  private final Section block;
  private final InputSpace space;
  private final List<String> outputs;
  private final List<Study.Output> numbers;
  private final List<Study.Field> fields;
  private final StudyPaths paths;
  private Measurements measurements;

  /** {@code stored} stands in for the table of observations where the paths are not checked. */
  public GoalReader(
      Section block,
      InputSpace space,
      List<Study.Output> numbers,
      List<Study.Field> fields,
      StudyPaths paths,
      Measurements stored) {
    this.block = block;
    this.space = space;
    this.numbers = numbers;
    this.fields = fields;
    outputs = numbers.stream().map(Study.Output::name).toList();
    this.paths = paths;
    measurements = stored;
  }

  /**
   * Empty only after a problem has been noted. What refers to the inputs and outputs is checked
   * only if they are {@code sound}.
   */
  public Optional<Goal> read(
      CriterionReader criteria, Budget budget, Optional<Integer> batch, boolean sound) {
    Optional<String> type =
        block
            .optional("type")
            .map(s -> s.choice(Choices.words("emulate", "invert", "history-match")))
            .orElse(Optional.of("emulate"));
    if (type.isEmpty() || (!type.get().equals("emulate") && !sound)) {
      return Optional.empty();
    }
    Optional<Goal> goal =
        switch (type.get()) {
          case "invert" -> invert(criteria, budget);
          case "history-match" -> Optional.of(match(criteria, batch));
          default -> Optional.of(emulate(criteria));
        };
    block.rejectUnknownKeys();
    return goal;
  }

  /** As {@link #read} found them. */
  public Measurements measurements() {
    return measurements;
  }

  private Goal emulate(CriterionReader criteria) {
    Optional<Double> target =
        block
            .optional("target-q2")
            .flatMap(s -> s.number(x -> x > 0 && x < 1, "a number between 0 and 1, such as 0.99"));
    return new EmulationGoal(space, criteria.forEmulation(), target);
  }

  private Goal match(CriterionReader criteria, Optional<Integer> batch) {
    TargetReader targets = new TargetReader(outputs, fields, paths);
    measurements = targets.read(block, measurements);
    return new MatchReader(block, space, numbers, batch)
        .read(targets.targets(measurements), criteria);
  }

  private Optional<Goal> invert(CriterionReader criteria, Budget budget) {
    Optional<PriorReader.Belief> belief = new PriorReader(block, space).read();
    List<Observation> observations = observations(belief);
    double[] noise = noise(observations);
    int draws =
        block
            .optional("effective-draws")
            .flatMap(s -> s.integer(100, Limits.DRAWS))
            .orElse(USUAL_DRAWS);
    int correctionRuns = correctionRuns(budget, observations.size());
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

    return belief.map(
        known -> {
          int[] unobserved = known.unobserved().stream().mapToInt(k -> k).toArray();
          InversionProblem problem =
              new InversionProblem(
                  space, outputs, unobserved, known.prior(), observations, noise, joint);
          Criterion criterion =
              criteria.among(
                  List.of(
                      new ExpectedConditionalDivergence(problem),
                      new WeightedImse(problem, alpha)));
          return new InversionGoal(
              problem, new SamplingSettings(draws, correctionRuns), criterion, target);
        });
  }

  private List<Observation> observations(Optional<PriorReader.Belief> belief) {
    Optional<Setting> setting = block.required("observations", "observations = gaugings.csv");
    Optional<Path> file = setting.flatMap(paths::file);
    if (file.isEmpty() || belief.isEmpty()) {
      return List.of();
    }
    List<Integer> observed =
        IntStream.range(0, space.dimension())
            .boxed()
            .filter(k -> !belief.get().unobserved().contains(k))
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
    return joint.orElse(observations <= MOST_JOINT && correctionRuns == 0);
  }
}
