package dev.sonde.app.terminal;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.store.Run;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a campaign as it goes: a bar on a terminal, and a plain line per run on a pipe. */
public final class ProgressDisplay implements Consumer<CampaignEvent>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressDisplay.class);
  private static final int WIDEST_BAR = 30;

  private final Terminal terminal;

  private Optional<Run> lastEnded = Optional.empty();

  /** Present while the runs are over, and the analysis is not. */
  private volatile Optional<Activity> finishing = Optional.empty();

  public ProgressDisplay(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void accept(CampaignEvent event) {
    if (event instanceof CampaignEvent.Notice notice) {
      LOG.info("{}", notice.text());
      terminal.say(notice.text());
    } else if (event instanceof CampaignEvent.RunEnded ended) {
      Run run = ended.run();
      LOG.info(
          "Run {} {}: {}",
          run.number(),
          run.status().label(),
          run.status() == Run.Status.SUCCEEDED
              ? run.outputs()
              : (run.reason() + "\n" + run.errorOutput()).strip());
      lastEnded = Optional.of(run);
    } else if (event instanceof CampaignEvent.Progress progress) {

      if (finishing.isEmpty() || !progress.finishing()) {
        endFinishing();
        show(progress);
      }
      if (finishing.isEmpty() && progress.finishing()) {
        finishing =
            Optional.of(new Activity(terminal, "The runs are over; finishing the analysis"));
      }
      lastEnded = Optional.empty();
    }
  }

  private void show(CampaignEvent.Progress progress) {
    String figures = figures(progress);
    if (terminal.columns() == 0) {
      lastEnded.ifPresent(run -> terminal.say(describe(run) + " | " + figures));
      return;
    }
    lastEnded
        .filter(run -> run.status() == Run.Status.FAILED)
        .ifPresent(run -> terminal.say(describe(run)));
    int width = Math.min(WIDEST_BAR, terminal.columns() - figures.length() - 2);
    int filled =
        width * progress.ended() / Math.max(1, Math.max(progress.ended(), progress.budget()));
    String line =
        width < 5 ? figures : "█".repeat(filled) + "░".repeat(width - filled) + " " + figures;
    terminal.showStatus(line.substring(0, Math.min(line.length(), terminal.columns() - 1)));
  }

  private static String describe(Run run) {
    String line = "Run %d %s".formatted(run.number(), run.status().label());
    if (run.status() == Run.Status.FAILED) {
      return line + ": " + run.reason();
    }
    return line
        + run.started()
            .flatMap(
                from ->
                    run.finished()
                        .map(to -> " after " + TextFormat.duration(Duration.between(from, to))))
            .orElse("");
  }

  /** The counts, the worst output's Q² and the time left, as one line. */
  private String figures(CampaignEvent.Progress progress) {
    double q2 =
        progress.q2().stream()
            .filter(value -> !value.isNaN())
            .min(Double::compare)
            .orElse(Double.NaN);
    return "%d/%d runs%s, %d/%d slots, Q² %s%s"
        .formatted(
            progress.ended(),
            progress.budget(),
            progress.failed() == 0 ? "" : " (" + progress.failed() + " failed)",
            progress.running(),
            progress.slots(),
            TextFormat.q2(q2),
            progress
                .timeLeft()
                .map(left -> ", " + TextFormat.duration(left) + " of runs left")
                .orElse(""));
  }

  private void endFinishing() {
    finishing.ifPresent(Activity::close);
    finishing = Optional.empty();
  }

  @Override
  public void close() {
    endFinishing();
    terminal.showStatus("");
  }
}
