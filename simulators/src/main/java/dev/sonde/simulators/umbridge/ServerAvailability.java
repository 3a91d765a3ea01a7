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
 * Tracks whether the server is reachable. A server that has answered before is waited for without
 * limit; one that never has is taken for a wrong address.
 */
final class ServerAvailability {
  /** Enough for a server that was started just before sonde. */
  private static final int FIRST_CONNECTION_RETRIES = 3;

  private static final int MAX_BACKOFF_FACTOR = 30;

  private final UmBridgeSettings settings;
  private final UmBridgeClient server;
  private final Consumer<String> notices;
  private final Duration retryInterval;
  private final Lock lock = new ReentrantLock();
  private final AtomicBoolean needsRecheck = new AtomicBoolean();
  private final AtomicBoolean away = new AtomicBoolean();
  private @Nullable ServedModel model;

  ServerAvailability(
      UmBridgeSettings settings,
      UmBridgeClient server,
      Consumer<String> notices,
      Duration retryInterval) {
    this.settings = settings;
    this.server = server;
    this.notices = notices;
    this.retryInterval = retryInterval;
  }

  /**
   * Waits until the server is there. Throws {@link BadInputException} if it does not suit the
   * study.
   */
  ServedModel model(List<String> inputs) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      if (model == null) {
        model = connect(inputs);
      }
      for (int tries = 0; needsRecheck.getAndSet(false); tries++) {
        try {
          model = ServedModel.on(server, Optional.of(model.name()), settings, inputs);
        } catch (IOException stillAway) {
          needsRecheck.set(true);
          backOff(tries);
        } catch (InterruptedException | RuntimeException e) {
          needsRecheck.set(true);
          throw e;
        }
      }
      return model;
    } finally {
      lock.unlock();
    }
  }

  void lost(String how) {
    needsRecheck.set(true);
    if (!away.getAndSet(true)) {
      notices.accept(
          "The server at %s has gone away (%s); waiting for it.".formatted(settings.url(), how));
    }
  }

  void served() {
    if (!needsRecheck.get() && away.getAndSet(false)) {
      notices.accept("The server at %s is back.".formatted(settings.url()));
    }
  }

  /** Sleeps twice as long with each retry, up to a limit. */
  void backOff(int retries) throws InterruptedException {
    Thread.sleep(
        retryInterval.toMillis() * Math.min(MAX_BACKOFF_FACTOR, 1L << Math.min(retries, 8)));
  }

  private ServedModel connect(List<String> inputs) throws InterruptedException {
    for (int retries = 0; ; retries++) {
      try {
        return ServedModel.on(server, settings.model(), settings, inputs);
      } catch (IOException e) {
        if (retries == FIRST_CONNECTION_RETRIES || !(e instanceof ConnectException)) {
          throw new BadInputException(
              "No UM-Bridge server answers at %s (%s); start it, or correct simulator.url."
                  .formatted(settings.url(), UmBridgeClient.describe(e)),
              e);
        }
        backOff(0);
      }
    }
  }
}
