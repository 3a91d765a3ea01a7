package dev.sonde.config.study;

import com.typesafe.config.Config;
import dev.sonde.config.hocon.StudyText;
import dev.sonde.config.text.Spelling;
import dev.sonde.model.BadInputException;
import dev.sonde.model.compute.RunSeed;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.ExternalSimulator;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.Placeholders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study file, validated.
 *
 * @param outputs those that are numbers
 * @param simulation empty for a study that only analyses earlier runs
 * @param stochastic whether runs at the same inputs give different results
 * @param goalType as {@code goal.type} spells it
 * @param batch the size of each round in lock-step; empty for a live study
 * @param tables the earlier runs
 * @param fieldTables by field, its values for each of those tables
 * @param measurements the observations; none for a goal that has none
 * @param designKeys the goal's own keys that have no bearing on its answer
 */
public record Study(
    String name,
    long seed,
    InputSpace space,
    List<Output> outputs,
    List<Field> fields,
    Optional<Simulation> simulation,
    boolean stochastic,
    String goalType,
    Goal goal,
    Optional<Integer> batch,
    Budget budget,
    List<Path> tables,
    Map<String, List<Path>> fieldTables,
    Measurements measurements,
    Set<String> designKeys,
    StudyText text) {
  /** {@code failedValues} are the codes by which it says that a run failed. */
  public record Output(String name, EmulatorSettings emulator, List<Double> failedValues) {}

  /**
   * An output that is a field.
   *
   * @param file that a run writes it to
   * @param listed its table of cells; not read for a stored study
   */
  public record Field(
      FieldSettings settings,
      Optional<String> file,
      List<Integer> shape,
      Optional<CellLayout> listed) {
    public String name() {
      return settings.name();
    }

    /** As far as the study file gives it. */
    public Optional<Grid> grid() {
      return shape.isEmpty() ? listed.map(CellLayout::grid) : Optional.of(Grid.ofShape(shape));
    }
  }

  /** {@code grace} is how long the runs of a worker that is away wait for it. */
  public record Simulation(Coupling coupling, int slots, int retries, Duration grace) {}

  public Study withBudget(Budget newBudget, StudyText newText) {
    return new Study(
        name,
        seed,
        space,
        outputs,
        fields,
        simulation,
        stochastic,
        goalType,
        goal,
        batch,
        newBudget,
        tables,
        fieldTables,
        measurements,
        designKeys,
        newText);
  }

  /** Whether the runs are made elsewhere, by ask and tell. */
  public boolean isExternal() {
    return simulation.filter(own -> own.coupling instanceof ExternalSimulator).isPresent();
  }

  public int runSeed(int run) {
    return RunSeed.of(new Seed(seed), run);
  }

  /**
   * Whether tables of runs have a seed: the study is stochastic, and has no input or output of that
   * name.
   */
  public boolean listsSeeds() {
    return stochastic && !hasVariable(Placeholders.SEED);
  }

  /** Whether an input or output has this name, which a column of sonde's own then gives up. */
  public boolean hasVariable(String called) {
    return Stream.of(space.names(), outputNames(), fieldNames())
        .anyMatch(names -> names.contains(called));
  }

  /** The simulator's command; empty unless the simulator is a program. */
  public Optional<CommandSettings> program() {
    return simulation.flatMap(own -> own.coupling.program());
  }

  /** For those of the {@link #tables} that have no header. */
  public List<String> columnNames() {
    Config keys = text.root().toConfig();
    return keys.hasPath("data.names") ? keys.getStringList("data.names") : List.of();
  }

  public List<String> outputNames() {
    return outputs.stream().map(Output::name).toList();
  }

  /** The cache key of the emulators: it differs if two studies' fits to the same runs may. */
  public String emulatorKey() {
    return text.emulatorKey(stochastic) + goal.emulatorVariant();
  }

  /** The cache key of the answer: it differs if two studies' answers from the same runs may. */
  public String answerKey() {
    return text.answerKey(emulatorKey(), designKeys, measurements.json());
  }

  public List<String> fieldNames() {
    return fields.stream().map(Field::name).toList();
  }

  /** The index of the field with this name or, given null, of the only field. */
  public int fieldIndex(@Nullable String field) {
    if (fields.isEmpty()) {
      throw new BadInputException(name + " has no field; its outputs are numbers.");
    }
    if (field == null && fields.size() > 1) {
      throw new BadInputException(
          "Name a field with --field: " + String.join(", ", fieldNames()) + ".");
    }
    if (field != null && !fieldNames().contains(field)) {
      throw new BadInputException(
          "There is no field %s; %s".formatted(field, Spelling.remedy(field, fieldNames())));
    }
    return field == null ? 0 : fieldNames().indexOf(field);
  }
}
