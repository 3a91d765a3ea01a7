package dev.sonde.app.cli;

import dev.sonde.actors.WorkerPool;
import dev.sonde.actors.cluster.coordinator.Coordinator;
import dev.sonde.app.run.OpenStudy;
import dev.sonde.app.run.StudyBundles;
import dev.sonde.app.terminal.InterruptHandler;
import dev.sonde.app.terminal.ProgressDisplay;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.RunText;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Run;
import java.io.IOException;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Runs a study before the user's eyes. {@code again} is the command that takes it up after Ctrl-C.
 */
record ForegroundRun(Terminal terminal, OpenStudy open, String again) {
  /** With workers. */
  CampaignEvent.Ended coordinate(Study study, Coordinator.Settings settings)
      throws IOException, InterruptedException {
    try (Coordinator coordinator =
        new Coordinator(
            settings, StudyBundles.pack(study, open.folder(), open.journal()), open.tell())) {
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
      CampaignEvent.Ended ended = run(study, coordinator);
      if (ended.verdict() == CampaignEvent.Verdict.DONE
          || ended.verdict() == CampaignEvent.Verdict.STOPPED) {
        coordinator.dismiss("%s is done: %s.".formatted(study.name(), ended.reason()));
      }
      return ended;
    }
  }

  @SuppressWarnings("try") // The interrupt handler only has to be open.
  CampaignEvent.Ended run(Study study, WorkerPool workers) throws InterruptedException {
    announce(study);
    try (Simulator simulator = CampaignPlans.simulator(study, open.tell());
        ProgressDisplay display = new ProgressDisplay(terminal);
        InterruptHandler interrupt =
            new InterruptHandler(
                () -> {
                  display.close();
                  open.tell()
                      .accept(
                          "Interrupted. Simulations that are running go on, and nothing is lost.\n  To take them up: %s\n  To end them:     %s"
                              .formatted(again, Terminal.command("stop", open.folder().path())));
                })) {
      return open.run(study, simulator, workers, display);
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
                    TextFormat.count(study.budget().runs(), "run"),
                    slots == 0
                        ? ""
                        : " on %s, %s"
                            .formatted(
                                TextFormat.count(slots, "slot"),
                                study.batch().map(size -> "in batches of " + size).orElse("live")),
                    runs.isEmpty() ? "" : " So far " + RunText.counts(runs) + "."));
    if (study.isExternal()) {
      terminal.say(
          "It waits for results. In another terminal:\n"
              + NextSteps.exchanging(open.folder().path(), study));
    }
    LoggerFactory.getLogger(ForegroundRun.class)
        .info("Java {}; {}", Runtime.version(), NumericBackend.describe());
  }
}
