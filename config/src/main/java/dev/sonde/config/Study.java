package dev.sonde.config;

import dev.sonde.model.design.Budget;
import dev.sonde.model.goals.Goal;
import dev.sonde.model.inference.EmulatorSettings;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.command.CommandSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A study file, validated.
 *
 * @param simulation empty for a study that only analyses earlier runs
 * @param batch the size of each round in lock-step; empty for a live study
 * @param tables the earlier runs
 * @param measurements the observations; none for a goal that has none
 */
public record Study(
    String name,
    long seed,
    InputSpace space,
    List<Output> outputs,
    Optional<Simulation> simulation,
    Goal goal,
    Optional<Integer> batch,
    Budget budget,
    List<Path> tables,
    Measurements measurements,
    StudyText text) {
  public record Output(String name, EmulatorSettings emulator) {}

  public record Simulation(CommandSettings command, int slots, int retries) {}

  public List<String> outputNames() {
    return outputs.stream().map(Output::name).toList();
  }

  /** Differs between two studies whose answers from the same runs may differ. */
  public String answerKey() {
    return text.answerKey(measurements.json());
  }
}
