package dev.sonde.app.commands;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.Crew;
import dev.sonde.actors.Event;
import dev.sonde.actors.cluster.Coordinator;
import dev.sonde.app.study.Bundles;
import dev.sonde.app.study.Plans;
import dev.sonde.app.study.Stages;
import dev.sonde.app.study.StoredStudy;
import dev.sonde.app.terminal.Figures;
import dev.sonde.app.terminal.Findings;
import dev.sonde.app.terminal.Interrupt;
import dev.sonde.app.terminal.ProgressDisplay;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.Study;
import dev.sonde.config.StudyFile;
import dev.sonde.model.linalg.Numerics;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.Tenure;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Sees a study through its campaigns, for the sonde that has its folder. */
record Conductor(
    Terminal terminal, StudyFolder folder, Journal journal, Tenure lock, Consumer<String> tell) {
  /** With workers. {@code again} is the command that takes the study up after Ctrl-C. */
  Event.Ended coordinate(Study study, Coordinator.Settings settings, String again)
      throws IOException, InterruptedException {
    try (Coordinator coordinator =
        new Coordinator(settings, Bundles.pack(study, folder, journal), tell)) {
      tell.accept(
          "Workers can join with: "
              + Terminal.command(
                  "worker",
                  "--join",
                  coordinator.address(),
                  "--credentials",
                  settings.credentials().folder(),
                  "--slots",
                  "N"));
      Event.Ended ended = run(study, coordinator, again);
      if (ended.verdict() == Event.Verdict.DONE || ended.verdict() == Event.Verdict.STOPPED) {
        coordinator.dismiss("%s is done: %s.".formatted(study.name(), ended.reason()));
      }
      return ended;
    }
  }

  @SuppressWarnings("try") // The interrupt handler only has to be open.
  Event.Ended run(Study study, Crew crew, String again) throws InterruptedException {
    announce(study);
    try (Simulator simulator = Plans.simulator(study, tell);
        ProgressDisplay display = new ProgressDisplay(terminal);
        Interrupt interrupt =
            new Interrupt(
                () -> {
                  display.close();
                  tell.accept(
                      "Interrupted. Simulations that are running go on, and nothing is lost.\n  To take them up: %s\n  To end them:     %s"
                          .formatted(again, Terminal.command("stop", folder.path())));
                })) {
      for (Study now = study; ; ) {
        Event.Ended ended =
            new Stages(
                    now,
                    folder,
                    journal,
                    stage -> Campaign.run(stage, folder, journal, simulator, crew, display),
                    tell)
                .run();
        if (ended.verdict() != Event.Verdict.KNOCKED) {
          return ended;
        }
        lock.giveWay();
        int budget = StoredStudy.read(folder, journal).study().budget().runs();
        if (budget != now.budget().runs()) {
          tell.accept("The budget is raised to %d.".formatted(budget));
          now = StudyFile.withBudget(now, budget);
        }
      }
    }
  }

  private void announce(Study study) {
    List<Run> runs = journal.runs();
    int slots = study.simulation().map(Study.Simulation::slots).orElse(0);
    tell.accept(
        "%s %s in %s: a budget of %s%s.%s"
            .formatted(
                runs.stream().allMatch(Run::isImported) ? "Starting" : "Resuming",
                study.name(),
                folder.path(),
                Figures.count(study.budget().runs(), "run"),
                slots == 0
                    ? ""
                    : " on %s, %s"
                        .formatted(
                            Figures.count(slots, "slot"),
                            study.batch().map(size -> "in batches of " + size).orElse("live")),
                runs.isEmpty() ? "" : " So far " + Findings.counts(runs) + "."));
    if (study.isExternal()) {
      terminal.say(
          "It waits for results. In another terminal:\n"
              + NextSteps.exchanging(folder.path(), study));
    }
    LoggerFactory.getLogger(Conductor.class)
        .info("Java {}; {}", Runtime.version(), Numerics.describe());
  }
}
