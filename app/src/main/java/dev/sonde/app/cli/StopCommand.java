package dev.sonde.app.cli;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.WorkerPool;
import dev.sonde.app.terminal.LogFile;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.RunText;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "stop",
    header = "Ends a study and its simulations.",
    description =
        "Works whether or not sonde is still running the study. Results that are in are kept, and running the study again goes on from them.")
final class StopCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  StopCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    StudyFolder folder = StudyFolder.existing(dir);
    Optional<JournalLease> free = Optional.empty();
    // Again and again, since a sonde that is just starting clears what it takes for an old request.
    for (int second = 0; free.isEmpty() && second < PATIENCE.toSeconds(); second++) {
      new ControlFiles(folder).stop(true);
      free = folder.tryLock(Duration.ofSeconds(1));
    }
    if (free.isEmpty()) {
      terminal.say(
          "The sonde that has %s has not ended yet; it may be making its last fit. The request stands; see %s."
              .formatted(dir, Terminal.command("status", dir)));
      return 1;
    }
    try (JournalLease lock = free.get();
        Journal journal = folder.writeJournal(lock, terminal::say)) {
      new ControlFiles(folder).stop(true);
      StoredStudy stored = StoredStudy.read(folder, journal);
      boolean open =
          stored.state().equals("running") || RunText.count(stored.runs(), Run.Status.RUNNING) > 0;
      if (stored.runs().stream()
          .anyMatch(run -> run.status() == Run.Status.RUNNING && run.isRemote())) {
        terminal.say(
            "No coordinator is running, so the simulations on workers go on until they end, or their workers next join one.");
      }
      Optional<CampaignEvent.Ended> fault =
          open
              ? Optional.of(windUp(stored, journal))
                  .filter(ended -> ended.verdict() == CampaignEvent.Verdict.FAULT)
              : Optional.empty();
      terminal.say(
          fault
              .map(ended -> "The study could not be stopped: " + ended.reason())
              .orElseGet(
                  () ->
                      "%s is stopped: %s."
                          .formatted(stored.study().name(), RunText.counts(journal.runs()))));
      return fault.isPresent() ? 1 : 0;
    } finally {
      new ControlFiles(folder).stop(false);
    }
  }

  /** With the request standing, a campaign only collects what has ended and cancels the rest. */
  @SuppressWarnings("try") // The log only has to be open.
  private CampaignEvent.Ended windUp(StoredStudy stored, Journal journal)
      throws InterruptedException {
    try (LogFile log = new LogFile(stored.folder().log());
        Simulator simulator = CampaignPlans.simulator(stored.study(), terminal::say)) {
      return Campaign.run(
          CampaignPlans.of(stored.study()),
          stored.folder(),
          journal,
          simulator,
          WorkerPool.NONE,
          event -> {});
    }
  }
}
