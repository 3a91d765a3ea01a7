package dev.sonde.config.reader;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.goal.GoalRegistry;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyOrigin;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.hocon.StudyText;
import dev.sonde.config.hocon.ValidationErrors;
import dev.sonde.config.simulator.CommandReader;
import dev.sonde.config.simulator.FormatReader;
import dev.sonde.config.simulator.SimulatorReader;
import dev.sonde.config.simulator.SourceReader;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.model.Limits;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.space.GaussianCopula;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.ExternalSimulator;
import dev.sonde.simulators.InProcessCoupling;
import dev.sonde.simulators.program.FieldSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns the keys of a study into a {@link Study}, or says all that is wrong with them. */
final class StudyReader {
  private final StudyText text;
  private final StudyOrigin origin;
  private final StudyPaths paths;
  private final ValidationErrors errors = new ValidationErrors();
  private final Section root;
  private final List<String> inputNames = new ArrayList<>();
  private final List<Input> inputs = new ArrayList<>();
  private final List<Study.Output> scalars = new ArrayList<>();
  private final List<Study.Field> fields = new ArrayList<>();
  private final List<String> allOutputNames = new ArrayList<>();
  private final SourceReader sources = new SourceReader();

  StudyReader(StudyText text, StudyOrigin origin) {
    this.origin = origin;
    this.text = text;
    paths = new StudyPaths(text.folder(), origin != StudyOrigin.STORED);
    root = new Section("", text.root(), errors);
  }

  /**
   * Reads the study. For a stored one, {@code stored} is the journal's copy of the observations.
   */
  Study read(Measurements stored) {
    String name = root.required("name", "name = flood").flatMap(StudyReader::studyName).orElse("");
    long seed = root.optional("seed").flatMap(StudyReader::seed).orElse(1L);
    boolean stochastic =
        root.optional("simulator").flatMap(SimulatorReader::stochastic).orElse(false);
    int before = errors.count();
    Section budgetBlock = root.block("budget");
    Optional<Setting> cost = budgetBlock.optional("cost");
    Budget counted = budget(budgetBlock);
    boolean analysesOnly = counted.runs() == 0 && errors.count() == before;
    // A study of earlier runs may have the block only to say that they are stochastic.
    Optional<Setting> simulator =
        analysesOnly
            ? root.optional("simulator").filter(SimulatorReader::describesCoupling)
            : root.required("simulator", "simulator { command = \"./model.sh {flow}\" }");
    NameValidator names = new NameValidator(simulator.isPresent());

    boolean allInputsRead = readInputs(names);
    GaussianCopula copula = new CorrelationReader(inputNames, inputs).read(root);
    InputSpace space = new InputSpace(inputs, allInputsRead ? copula : GaussianCopula.INDEPENDENT);
    readOutputs(
        names,
        EmulatorReader.read(
            root.block("emulator"), allInputsRead ? inputs : List.of(), stochastic));
    Optional<Study.Simulation> simulation =
        simulator.flatMap(setting -> simulation(setting, analysesOnly));

    boolean external =
        simulation.filter(own -> own.coupling() instanceof ExternalSimulator).isPresent();
    Budget budget =
        new Budget(
            counted.runs(),
            counted.initial(),
            counted.time(),
            cost.filter(any -> allInputsRead)
                .flatMap(setting -> FidelityReader.limit(setting, space, external)));
    Section goalBlock = root.block("goal");
    Optional<Integer> batch =
        goalBlock.optional("batch").flatMap(s -> s.integer(1, Limits.EXACT_POINTS));
    Optional<GoalReader> goalReader =
        goalReader(goalBlock, allInputsRead && scalars.size() + fields.size() > 0);
    int concurrentRuns = batch.or(() -> simulation.map(Study.Simulation::slots)).orElse(1);
    GoalContext context =
        new GoalContext(
            goalBlock, space, scalars, fields, budget, batch, concurrentRuns, paths, stored);
    Optional<GoalReader.Result> goal = goalReader.flatMap(reader -> reader.read(context));
    if (goalReader.isPresent()) {
      goalBlock.rejectUnknownKeys();
    }
    Section data = root.block("data");
    List<Path> tables = files(data.optional("runs"));
    Map<String, List<Path>> fieldTables =
        fieldTables(data.block("fields"), data.list("runs").size());
    data.optional("names")
        .ifPresent(
            setting -> {
              if (!setting.isList()) {
                setting.expected("a list, as in names = [span, load, sag]");
              }
              setting.list().forEach(Setting::text);
            });
    data.rejectUnknownKeys();
    root.rejectUnknownKeys();
    errors.throwIfAny();
    return new Study(
        name,
        seed,
        space,
        scalars,
        fields,
        simulation,
        stochastic,
        goalReader.orElseThrow().type(),
        goal.orElseThrow().goal(),
        batch,
        budget,
        tables,
        fieldTables,
        goal.orElseThrow().measurements(),
        goalReader.orElseThrow().designKeys(),
        text);
  }

  /** Empty if the type is unknown, or if the goal cannot be read until other errors are mended. */
  private static Optional<GoalReader> goalReader(Section block, boolean validVariables) {
    return block
        .optional("type")
        .map(GoalRegistry::namedBy)
        .orElseGet(() -> Optional.of(GoalRegistry.defaultGoal()))
        .filter(reader -> validVariables || !reader.needsValidVariables());
  }

  private static Optional<String> studyName(Setting setting) {
    return setting.text(
        name -> name.matches("[^/\\\\\\p{Cntrl}]{1,100}") && !name.isBlank(),
        "a name that a folder can have: no slashes, and up to 100 characters");
  }

  private static Optional<Long> seed(Setting setting) {
    return setting
        .number(x -> x == Math.rint(x) && Math.abs(x) < 0x1p53, "a whole number of up to 15 digits")
        .map(Double::longValue);
  }

  private List<Section> items(String key, String example, int limit) {
    Optional<Setting> setting = root.required(key, example);
    List<Setting> items = setting.map(Setting::list).orElse(List.of());
    if (items.size() > limit) {
      setting
          .orElseThrow()
          .reject(
              "has %d items, and the limit is %d; keep those that matter most."
                  .formatted(items.size(), limit));
      return List.of();
    }
    if (setting.isPresent() && (items.isEmpty() || !setting.get().isList())) {
      setting.get().expected("a list of at least one, as in " + example);
      return List.of();
    }
    return items.stream().map(Setting::section).flatMap(Optional::stream).toList();
  }

  /** Whether there are inputs, and none of them is at fault. */
  private boolean readInputs(NameValidator names) {
    List<Section> items =
        items("inputs", "inputs = [{ name = flow, range = [300, 3500] }]", Limits.INPUTS);
    for (Section item : items) {
      Optional<String> name = names.read(item);
      name.ifPresent(inputNames::add);
      sources.readAlias(item, name.orElse(""));
      item.optional("unit").ifPresent(Setting::text);
      InputReader.read(item, name).ifPresent(inputs::add);
    }
    boolean allRead = !inputs.isEmpty() && inputs.size() == items.size();
    if (allRead) {
      FidelityReader.requireOne(root, inputs);
    }
    return allRead;
  }

  private void readOutputs(NameValidator names, EmulatorSettings shared) {
    for (Section item : items("outputs", "outputs = [{ name = level }]", Limits.OUTPUTS)) {
      Optional<String> name = names.read(item);
      name.ifPresent(allOutputNames::add);

      boolean field = item.optional("field").flatMap(Setting::flag).orElse(false);
      sources.readAlias(item, name.orElse(""));
      item.optional("unit").ifPresent(Setting::text);
      sources.readExtraction(item, name.orElse(""), field);
      if (field && origin == StudyOrigin.JAVA) {
        sources.reject(
            name.orElse(""),
            "is a field, which a Java simulator cannot give; make the simulator a command.");
      }
      if (field) {
        item.rejectIfGiven(
            "failed-values",
            "is for a scalar output; have a failed run write no field, or give the code in a scalar output.");
        fields.add(
            FieldReader.read(item, name.orElse(""), EmulatorReader.forField(item, shared), paths));
      } else {
        for (String key : List.of("shape", "cells", "variance-kept")) {
          item.rejectIfGiven(key, "is for a field; add field = true, or remove it.");
        }
        EmulatorSettings settings = EmulatorReader.forScalar(item, shared);
        List<Double> codes =
            item.optional("failed-values").map(Setting::list).orElse(List.of()).stream()
                .flatMap(
                    code ->
                        code
                            .number(
                                x -> true,
                                "finite numbers, as in [-9999]; NaN and inf always fail a run")
                            .stream())
                .toList();
        name.ifPresent(called -> scalars.add(new Study.Output(called, settings, codes)));
      }
      item.rejectUnknownKeys();
    }
  }

  private List<String> scalarNames() {
    return scalars.stream().map(Study.Output::name).toList();
  }

  private Optional<Study.Simulation> simulation(Setting setting, boolean analysesOnly) {
    // With no runs to make, the simulator need not be on this machine.
    CommandReader command =
        new CommandReader(
            new StudyPaths(paths.folder(), paths.checked() && !analysesOnly),
            inputNames,
            new FormatReader(inputs, fields, sources));
    List<FieldSource> fieldSources =
        fields.stream()
            .map(field -> new FieldSource(field.name(), field.file(), field.grid()))
            .toList();
    Optional<Study.Simulation> simulation =
        setting
            .section()
            .flatMap(
                block ->
                    new SimulatorReader(block, inputs, allOutputNames, fields, origin)
                        .read(() -> command.read(block, scalarNames(), fieldSources)));
    if (simulation.filter(own -> own.coupling().program().isEmpty()).isPresent()) {
      sources.rejectExtractions();
    }
    simulation
        .filter(own -> origin == StudyOrigin.USER && !analysesOnly)
        // With no slots here, a worker may have what this machine lacks; but never a Java function.
        .filter(own -> own.slots() > 0 || own.coupling() instanceof InProcessCoupling)
        .flatMap(own -> own.coupling().obstacle())
        .ifPresent(why -> setting.reject("cannot be run: " + why));
    return simulation;
  }

  private static Budget budget(Section block) {
    Optional<Integer> runs =
        block.required("runs", "budget { runs = 60 }").flatMap(s -> s.integer(0, Limits.RUNS));
    // More initial runs than runs is no error, so that a small trial needs only one override.
    Optional<Integer> initial =
        block.optional("initial").flatMap(s -> s.integer(0, Limits.EXACT_POINTS));
    Budget budget =
        new Budget(runs.orElse(0), initial, block.optional("time").flatMap(Setting::duration));
    block.rejectUnknownKeys();
    return budget;
  }

  private Map<String, List<Path>> fieldTables(Section block, int tables) {
    Map<String, List<Path>> byField = new HashMap<>();
    for (Study.Field field : fields) {
      Optional<Setting> setting =
          tables > 0
              ? block.required(
                  field.name(), "fields { %s = old-values.csv }".formatted(field.name()))
              : block.optional(field.name());
      if (setting.isPresent()
          && (setting.get().list().size() > tables
              || (tables > 0 && setting.get().list().isEmpty()))) {
        setting.get().expected("a file for each of the %d tables of data.runs".formatted(tables));
      }
      byField.put(field.name(), files(setting));
    }
    block.rejectUnknownKeys();
    return byField;
  }

  private List<Path> files(Optional<Setting> setting) {
    return setting.map(Setting::list).orElse(List.of()).stream()
        .map(paths::file)
        .flatMap(Optional::stream)
        .toList();
  }
}
