package dev.sonde.simulators.umbridge;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Whether the server is there. One that has answered before is waited for however long it takes;
 * one that never has is taken for a wrong address.
 */
final class ServerAvailability {
  /** Enough for a server that was started just before sonde. */
  private static final int BEATS_AT_FIRST = 3;

  private static final int LONGEST_PAUSE_IN_BEATS = 30;

  private final UmBridgeSettings settings;
  private final UmBridgeClient server;
  private final Consumer<String> notices;
  private final Duration beat;
  private final Lock asking = new ReentrantLock();
  private final AtomicBoolean doubted = new AtomicBoolean();
  private final AtomicBoolean away = new AtomicBoolean();
  private @Nullable ServedModel model;

  ServerAvailability(
      UmBridgeSettings settings, UmBridgeClient server, Consumer<String> notices, Duration beat) {
    this.settings = settings;
    this.server = server;
    this.notices = notices;
    this.beat = beat;
  }

  /**
   * Waits until the server is there. Throws {@link BadInputException} if it does not suit the
   * study.
   */
  ServedModel model(List<String> inputs) throws InterruptedException {
    asking.lockInterruptibly();
    try {
      if (model == null) {
        model = meet(inputs);
      }
      for (int tries = 0; doubted.getAndSet(false); tries++) {
        try {
          model = ServedModel.on(server, Optional.of(model.name()), settings, inputs);
        } catch (IOException stillAway) {
          doubted.set(true);
          pause(tries);
        } catch (InterruptedException | RuntimeException e) {
          doubted.set(true);
          throw e;
        }
      }
      return model;
    } finally {
      asking.unlock();
    }
  }

  void lost(String how) {
    doubted.set(true);
    if (!away.getAndSet(true)) {
      notices.accept(
          "The server at %s has gone away (%s); waiting for it.".formatted(settings.url(), how));
    }
  }

  void served() {
    if (!doubted.get() && away.getAndSet(false)) {
      notices.accept("The server at %s is back.".formatted(settings.url()));
    }
  }

  /** Twice as long each time, up to a limit. */
  void pause(int earlier) throws InterruptedException {
    Thread.sleep(beat.toMillis() * Math.min(LONGEST_PAUSE_IN_BEATS, 1L << Math.min(earlier, 8)));
  }

  private ServedModel meet(List<String> inputs) throws InterruptedException {
    for (int beats = 0; ; beats++) {
      try {
        return ServedModel.on(server, settings.model(), settings, inputs);
      } catch (IOException e) {
        if (beats == BEATS_AT_FIRST || !(e instanceof ConnectException)) {
          throw new BadInputException(
              "No UM-Bridge server answers at %s (%s); start it, or correct simulator.url."
                  .formatted(settings.url(), UmBridgeClient.describe(e)),
              e);
        }
        pause(0);
      }
    }
  }
}
