package dev.sonde.config;

import dev.sonde.model.Limits;
import dev.sonde.model.design.Budget;
import dev.sonde.model.goals.Goal;
import dev.sonde.model.inference.EmulatorSettings;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.command.FieldSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns the keys of a study into a {@link Study}, or says all that is wrong with them. */
final class StudyReader {

  private final StudyText text;
  private final Origin origin;
  private final StudyPaths paths;
  private final Problems problems = new Problems();
  private final Section root;
  private final List<Study.Field> fields = new ArrayList<>();
  private final List<String> listed = new ArrayList<>();
  private final SourceReader inFiles = new SourceReader();

  StudyReader(StudyText text, Origin origin) {
    this.origin = origin;
    this.text = text;
    paths = new StudyPaths(text.folder(), origin != Origin.STORED);
    root = new Section("", text.root(), problems);
  }

  /** {@code stored} is what the journal has of the observations, for a study that it holds. */
  Study read(Measurements stored) {
    String name = root.required("name", "name = flood").flatMap(StudyReader::studyName).orElse("");
    long seed =
        root.optional("seed")
            .flatMap(
                s ->
                    s.number(
                        x -> x == Math.rint(x) && Math.abs(x) < 0x1p53,
                        "a whole number of up to 15 digits"))
            .orElse(1.0)
            .longValue();
    int before = problems.count();
    Budget budget = budget(root.block("budget"));
    boolean analysesOnly = budget.runs() == 0 && problems.count() == before;
    Names names = new Names(root.optional("simulator").isPresent());

    List<String> inputNames = new ArrayList<>();
    List<Input> inputs = new ArrayList<>();
    List<Section> inputItems =
        items("inputs", "inputs = [{ name = flow, range = [300, 3500] }]", Limits.INPUTS);
    for (Section item : inputItems) {
      Optional<String> called = names.read(item);
      called.ifPresent(inputNames::add);
      inFiles.readAlias(item, called.orElse(""));
      item.optional("unit").ifPresent(Setting::text);
      InputReader.read(item, called).ifPresent(inputs::add);
    }
    List<Study.Output> outputs =
        outputs(
            names,
            EmulatorReader.read(
                root.block("emulator"), inputs.size() == inputItems.size() ? inputs : List.of()));

    Optional<Setting> simulator =
        analysesOnly
            ? root.optional("simulator")
            : root.required("simulator", "simulator { command = \"./model.sh {flow}\" }");
    // With no runs to make, the simulator need not be on this machine.
    CommandReader reader =
        new CommandReader(
            new StudyPaths(paths.folder(), paths.checked() && !analysesOnly),
            inputNames,
            new FormatReader(inputs, fields, inFiles));
    List<String> numbers = outputs.stream().map(Study.Output::name).toList();
    List<FieldSource> sources =
        fields.stream().map(field -> new FieldSource(field.name(), field.file())).toList();
    Optional<Study.Simulation> simulation =
        simulator
            .flatMap(Setting::section)
            .flatMap(
                block ->
                    new SimulatorReader(block, listed, fields, origin)
                        .read(() -> reader.read(block, numbers, sources)));

    if (simulation.filter(own -> own.coupling().program().isEmpty()).isPresent()) {
      inFiles.rejectExtractions();
    }

    simulation
        .filter(own -> origin == Origin.USER && !analysesOnly && own.slots() > 0)
        .flatMap(own -> own.coupling().obstacle())
        .ifPresent(why -> simulator.orElseThrow().reject("cannot be run: " + why));

    Section goalBlock = root.block("goal");
    Optional<Integer> batch = goalBlock.optional("batch").flatMap(s -> s.integer(1, Limits.RUNS));
    GoalReader goals =
        new GoalReader(goalBlock, new InputSpace(inputs), outputs, fields, paths, stored);
    CriterionReader criteria =
        new CriterionReader(
            goalBlock,
            numbers,
            sources.stream().map(FieldSource::name).toList(),
            batch.or(() -> simulation.map(Study.Simulation::slots)).orElse(1));
    Optional<Goal> goal =
        goals.read(
            criteria,
            budget,
            batch,
            !inputs.isEmpty()
                && inputs.size() == inputItems.size()
                && outputs.size() + fields.size() > 0);
    Section data = root.block("data");
    List<Path> tables = files(data.optional("runs"));
    Map<String, List<Path>> fieldTables =
        fieldTables(data.block("fields"), data.list("runs").size());
    data.rejectUnknownKeys();
    root.rejectUnknownKeys();
    problems.throwIfAny();
    return new Study(
        name,
        seed,
        new InputSpace(inputs),
        outputs,
        fields,
        simulation,
        goal.orElseThrow(),
        batch,
        budget,
        tables,
        fieldTables,
        goals.measurements(),
        text);
  }

  private static Optional<String> studyName(Setting setting) {
    return setting.text(
        name -> name.matches("[^/\\\\\\p{Cntrl}]{1,100}") && !name.isBlank(),
        "a name that a folder can have: no slashes, and up to 100 characters");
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

  private List<Study.Output> outputs(Names names, EmulatorSettings shared) {
    List<Study.Output> outputs = new ArrayList<>();
    for (Section item : items("outputs", "outputs = [{ name = level }]", Limits.OUTPUTS)) {
      Optional<String> name = names.read(item);
      name.ifPresent(listed::add);
      EmulatorSettings settings = EmulatorReader.forOutput(item, shared);
      boolean field = item.optional("field").flatMap(Setting::flag).orElse(false);
      inFiles.readAlias(item, name.orElse(""));
      item.optional("unit").ifPresent(Setting::text);
      inFiles.readExtraction(item, name.orElse(""), field);
      if (field && origin == Origin.JAVA) {
        inFiles.reject(
            name.orElse(""),
            "is a field, which a Java simulator cannot give; make the simulator a command.");
      }
      if (field) {
        fields.add(FieldReader.read(item, name.orElse(""), settings, paths));
      } else {
        for (String key : List.of("shape", "cells", "bounds", "variance-kept")) {
          item.rejectIfGiven(key, "is for a field; add field = true, or remove it.");
        }
        name.ifPresent(called -> outputs.add(new Study.Output(called, settings)));
      }
      item.rejectUnknownKeys();
    }
    return outputs;
  }

  private static Budget budget(Section block) {
    Optional<Integer> runs =
        block.required("runs", "budget { runs = 60 }").flatMap(s -> s.integer(0, Limits.RUNS));
    // More initial runs than runs is no error, so that a small trial needs only one override.
    Optional<Integer> initial = block.optional("initial").flatMap(s -> s.integer(0, Limits.RUNS));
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
      if (setting.isPresent() && setting.get().list().size() != tables) {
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
