package dev.sonde.app.study;

import dev.sonde.actors.Plan;
import dev.sonde.config.Study;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.fields.Basis;
import dev.sonde.model.inference.Fitting;
import dev.sonde.model.sampling.Seed;
import dev.sonde.simulators.External;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Layout;
import java.util.function.Consumer;

/** From a study as the user wrote it to what the loop needs. */
public final class Plans {
  /** Bytes per pair of runs: a factor for each process, twice over, and the room to fit in. */
  private static final double BYTES_PER_PROCESS = 8;

  private static final double BYTES_PER_FIT = 80;

  private static final int TYPICAL_MODES = 10;

  private Plans() {}

  public static Plan of(Study study) {
    return new Plan(
        new Layout(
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
    return study.simulation().map(Study.Simulation::coupling).orElse(new External()).open(notices);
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
            .mapToInt(output -> Fitting.mostMembers(output.emulator(), runs))
            .sum();
    double needed = (double) runs * runs * (BYTES_PER_PROCESS * processes + BYTES_PER_FIT);
    for (Study.Field field :
        study.fields()) { // The runs, and the modes of the old fit and of the new.
      int modes = Math.min(runs, Basis.MOST_MODES);
      needed +=
          Double.BYTES * (runs + 2.0 * modes) * field.settings().cells().orElse(0)
              + BYTES_PER_PROCESS
                  * runs
                  * runs
                  * Math.min(modes, TYPICAL_MODES)
                  * Fitting.mostMembers(field.settings().emulator(), runs);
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
