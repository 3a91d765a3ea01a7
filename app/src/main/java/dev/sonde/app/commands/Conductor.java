package dev.sonde.app.commands;

import dev.sonde.actors.Crew;
import dev.sonde.actors.Event;
import dev.sonde.actors.cluster.Coordinator;
import dev.sonde.app.study.Bundles;
import dev.sonde.app.study.OpenStudy;
import dev.sonde.app.study.Plans;
import dev.sonde.app.terminal.Figures;
import dev.sonde.app.terminal.Findings;
import dev.sonde.app.terminal.Interrupt;
import dev.sonde.app.terminal.ProgressDisplay;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.Study;
import dev.sonde.model.linalg.Numerics;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Run;
import java.io.IOException;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Runs a study before the user's eyes. {@code again} is the command that takes it up after Ctrl-C.
 */
record Conductor(Terminal terminal, OpenStudy open, String again) {
  /** With workers. */
  Event.Ended coordinate(Study study, Coordinator.Settings settings)
      throws IOException, InterruptedException {
    try (Coordinator coordinator =
        new Coordinator(
            settings, Bundles.pack(study, open.folder(), open.journal()), open.tell())) {
      open.tell()
          .accept(
              "Workers can join with: "
                  + Terminal.command(
                      "worker",
                      "--join",
                      coordinator.address(),
                      "--credentials",
                      settings.credentials().folder(),
                      "--slots",
                      "N"));
      Event.Ended ended = run(study, coordinator);
      if (ended.verdict() == Event.Verdict.DONE || ended.verdict() == Event.Verdict.STOPPED) {
        coordinator.dismiss("%s is done: %s.".formatted(study.name(), ended.reason()));
      }
      return ended;
    }
  }

  @SuppressWarnings("try") // The interrupt handler only has to be open.
  Event.Ended run(Study study, Crew crew) throws InterruptedException {
    announce(study);
    try (Simulator simulator = Plans.simulator(study, open.tell());
        ProgressDisplay display = new ProgressDisplay(terminal);
        Interrupt interrupt =
            new Interrupt(
                () -> {
                  display.close();
                  open.tell()
                      .accept(
                          "Interrupted. Simulations that are running go on, and nothing is lost.\n  To take them up: %s\n  To end them:     %s"
                              .formatted(again, Terminal.command("stop", open.folder().path())));
                })) {
      return open.run(study, simulator, crew, display);
    }
  }

  private void announce(Study study) {
    List<Run> runs = open.journal().runs();
    int slots = study.simulation().map(Study.Simulation::slots).orElse(0);
    open.tell()
        .accept(
            "%s %s in %s: a budget of %s%s.%s"
                .formatted(
                    runs.stream().allMatch(Run::isImported) ? "Starting" : "Resuming",
                    study.name(),
                    open.folder().path(),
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
              + NextSteps.exchanging(open.folder().path(), study));
    }
    LoggerFactory.getLogger(Conductor.class)
        .info("Java {}; {}", Runtime.version(), Numerics.describe());
  }
}
