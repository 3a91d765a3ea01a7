package dev.sonde.app.terminal;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.simulators.threads.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Shows that a long step is under way, and how far it has come by its {@link ProgressNotes}: on a
 * terminal in the last line, and on a pipe in a line now and then. A step that is over within a few
 * seconds shows nothing.
 */
public final class Activity implements AutoCloseable {
  private static final Duration FIRST = Duration.ofSeconds(3);
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);

  private final Terminal terminal;
  private final String name;
  private final long began = System.nanoTime();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> DaemonThreads.unstarted("sonde-activity", task));
  private volatile String progress = "";
  private boolean closed;

  /** {@code name} is a phrase such as "Fitting". */
  public Activity(Terminal terminal, String name) {
    this(terminal, name, FIRST);
  }

  Activity(Terminal terminal, String name, Duration first) {
    this.terminal = terminal;
    this.name = name;
    ProgressNotes.sendTo(phrase -> progress = phrase);
    long period = terminal.columns() == 0 ? BETWEEN_LINES.toMillis() : 1000;
    var unused =
        timer.scheduleAtFixedRate(this::show, first.toMillis(), period, TimeUnit.MILLISECONDS);
  }

  private synchronized void show() {
    String line =
        "%s%s (%s)"
            .formatted(
                name,
                progress.isEmpty() ? "" : ": " + progress,
                TextFormat.duration(
                    Duration.ofSeconds((System.nanoTime() - began) / 1_000_000_000)));
    if (closed) {
      return;
    }
    if (terminal.columns() == 0) {
      terminal.say(line);
    } else {
      terminal.showStatus(
          Terminal.printable(line.substring(0, Math.min(line.length(), terminal.columns() - 1))));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    ProgressNotes.sendTo(phrase -> {});
    timer.shutdownNow();
    terminal.showStatus("");
  }
}
