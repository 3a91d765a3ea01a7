package dev.sonde.engine.study;

import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.fields.PodBasis;
import dev.sonde.model.fitting.EmulatorFitting;
import dev.sonde.simulators.ExternalSimulator;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.StudySchema;
import java.util.function.Consumer;

/** From a study as the user wrote it to what the loop needs. */
public final class CampaignPlans {
  /** Bytes per pair of runs: a factor for each process, twice over, and the room to fit in. */
  private static final double BYTES_PER_PROCESS = 8;

  private static final double BYTES_PER_FIT = 80;

  private static final int TYPICAL_MODES = 10;

  private CampaignPlans() {}

  public static CampaignPlan of(Study study) {
    return new CampaignPlan(
        new StudySchema(
            study.space(),
            study.outputNames(),
            study.fields().stream().map(Study.Field::settings).toList()),
        study.outputs().stream().map(Study.Output::emulator).toList(),
        study.goal(),
        study.budget(),
        study.simulation().map(Study.Simulation::slots).orElse(0),
        study.simulation().map(Study.Simulation::retries).orElse(0),
        study.isExternal(),
        study.batch(),
        new Seed(study.seed()),
        study.text().emulatorKey(),
        study.answerKey());
  }

  /** A study with no simulator starts no run, just as an external one. */
  public static Simulator simulator(Study study, Consumer<String> notices) {
    return study
        .simulation()
        .map(Study.Simulation::coupling)
        .orElse(new ExternalSimulator())
        .open(notices);
  }

  /** Refuses now what would fail for its size weeks later. */
  public static void checkSize(Study study, int earlierRuns) {
    int runs = study.budget().runs() + earlierRuns;
    if (runs > Limits.RUNS) {
      throw new BadInputException(
          "%d earlier runs and a budget of %d are over the limit of %d runs; lower budget.runs, or import fewer."
              .formatted(earlierRuns, study.budget().runs(), Limits.RUNS));
    }
    int processes =
        study.outputs().stream()
            .mapToInt(output -> EmulatorFitting.mostMembers(output.emulator(), runs))
            .sum();
    double needed = (double) runs * runs * (BYTES_PER_PROCESS * processes + BYTES_PER_FIT);
    for (Study.Field field :
        study.fields()) { // The runs, and the modes of the old fit and of the new.
      int modes = Math.min(runs, PodBasis.MOST_MODES);
      needed +=
          Double.BYTES * (runs + 2.0 * modes) * field.settings().cells().orElse(0)
              + BYTES_PER_PROCESS
                  * runs
                  * runs
                  * Math.min(modes, TYPICAL_MODES)
                  * EmulatorFitting.mostMembers(field.settings().emulator(), runs);
    }
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "%d runs of %d outputs need about %.0f MB of memory, and the limit here is %d MB; raise it with SONDE_JAVA_OPTS=-Xmx%.0fg, or study fewer outputs at once."
              .formatted(
                  runs,
                  study.outputs().size() + study.fields().size(),
                  needed / (1 << 20),
                  Runtime.getRuntime().maxMemory() >> 20,
                  Math.ceil(1.25 * needed / (1 << 30))));
    }
  }
}
