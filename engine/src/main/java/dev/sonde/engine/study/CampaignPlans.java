package dev.sonde.engine.study;

import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.goals.stage.Stage;
import dev.sonde.model.compute.Seed;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.ExternalSimulator;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.adoption.InputCheckedSimulator;
import dev.sonde.store.FailedValues;
import dev.sonde.store.StudySchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** From a study as the user wrote it to what a campaign needs. */
public final class CampaignPlans {

  private CampaignPlans() {}

  public static CampaignPlan of(Study study) {
    return new CampaignPlan(
        new StudySchema(
            study.space(),
            study.outputNames(),
            study.fields().stream()
                .map(Study.Field::settings)
                .map(study.goal()::emulating)
                .toList(),
            failedValues(study)),
        study.outputs().stream()
            .map(
                output ->
                    study.goal().needsDifferentiableEmulators()
                        ? output.emulator().differentiable()
                        : output.emulator())
            .toList(),
        Stage.of(study.goal()),
        study.budget(),
        study.simulation().map(Study.Simulation::slots).orElse(0),
        study.simulation().map(Study.Simulation::retries).orElse(0),
        study.isExternal(),
        study.stochastic(),
        study.batch(),
        new Seed(study.seed()),
        study.emulatorKey(),
        study.answerKey());
  }

  public static FailedValues failedValues(Study study) {
    Map<String, List<Double>> codes = new LinkedHashMap<>();
    study.outputs().stream()
        .filter(output -> !output.failedValues().isEmpty())
        .forEach(output -> codes.put(output.name(), output.failedValues()));
    return new FailedValues(codes);
  }

  /** A study with no simulator starts no run, just as an external one. */
  public static Simulator simulator(Study study, Consumer<String> notices) {
    Coupling coupling =
        study.simulation().map(Study.Simulation::coupling).orElse(new ExternalSimulator());
    Simulator simulator = coupling.open(notices);
    return simulator instanceof ExternalSimulator
        ? simulator
        : new InputCheckedSimulator(simulator, coupling.program());
  }

  /** Refuses now what would fail for its size weeks later. */
  public static void checkSize(Study study, List<Map<String, Double>> earlierInputs) {
    SizeCheck.check(of(study), study.budget().runs(), earlierInputs);
  }
}
