package dev.sonde.simulators.umbridge;

import dev.sonde.model.Limits;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.threads.DaemonThreads;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Lock;

/** Sends one attempt's request until it has an ending, and saves that before it is used. */
final class ModelEvaluation {
  /** A crash drops every request in flight. Sent alone, the one that causes it shows itself. */
  private static final int DROPS_IN_COMPANY = 2;

  private static final int MOST_DROPS = 4;

  private final Attempt attempt;
  private final EvaluationFiles receipts;
  private final UmBridgeClient server;
  private final ServerAvailability contact;
  private final RequestTimeouts traffic;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
  private final Thread thread;
  private volatile boolean abandoned;

  ModelEvaluation(
      Attempt attempt,
      EvaluationFiles receipts,
      UmBridgeClient server,
      ServerAvailability contact,
      RequestTimeouts traffic) {
    this.attempt = attempt;
    this.receipts = receipts;
    this.server = server;
    this.contact = contact;
    this.traffic = traffic;
    thread = DaemonThreads.unstarted("sonde-umbridge-" + attempt.run(), this::work);
  }

  CompletableFuture<Outcome> outcome() {
    return outcome;
  }

  synchronized void begin() {
    if (thread.getState() == Thread.State.NEW && !outcome.isDone()) {
      thread.start();
    }
  }

  synchronized Outcome cancel() {
    abandon();
    try {
      thread.join();
      Outcome ending = receipts.outcome().orElse(null);
      if (ending == null) {
        ending = receipts.cancelled();
      }
      outcome.complete(ending);
      return ending;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot cancel the run in " + attempt.folder(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while cancelling run " + attempt.run(), e);
    }
  }

  void abandon() {
    abandoned = true;
    thread.interrupt();
  }

  private void work() {
    try {
      Optional<Outcome> ending = receipts.outcome();
      for (int tries = 0; ending.isEmpty(); tries++) {
        if (tries > 0) {
          contact.pause(tries - 1);
        }
        Lock turn = traffic.turn(receipts.drops() >= DROPS_IN_COMPANY);
        turn.lockInterruptibly();
        try {
          send(contact.model(List.copyOf(attempt.inputs().keySet())));
        } finally {
          turn.unlock();
        }
        ending = receipts.outcome();
      }
      outcome.complete(ending.get());
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      if (!abandoned) {
        outcome.completeExceptionally(
            e instanceof IOException fault
                ? new UncheckedIOException(
                    "Cannot keep the run in %s: %s".formatted(attempt.folder(), fault), fault)
                : e);
      }
    }
  }

  private void send(ServedModel model) throws IOException, InterruptedException {
    String request = model.request(attempt.inputs().values());
    try (OutputStream body = receipts.expect(request, model.outputSizes())) {
      int status = traffic.await(server.evaluate(request, body));
      switch (status) {
        case 200 -> {
          receipts.answered();
          contact.served();
        }
        case 429, 503 -> contact.lost("HTTP " + status);
        // From a gateway, behind which the model's server has gone.
        case 502, 504 -> dropped("HTTP " + status);
        default -> {
          receipts.refused(status);
          contact.served();
        }
      }
    } catch (TimeoutException e) {
      receipts.failed("timed out: no reply within simulator.timeout", "");
    } catch (ExecutionException e) {
      Throwable cause = UmBridgeClient.cause(e);
      if (cause instanceof CappedBody.Overflow) {
        receipts.failed(
            "the reply is over the limit of %d MB".formatted(Limits.FILE_BYTES >> 20), "");
      } else if (cause instanceof UncheckedIOException disk) {
        throw disk;
      } else if (UmBridgeClient.isUnreached(cause)) {
        contact.lost(UmBridgeClient.describe(cause));
      } else if (!abandoned) {
        dropped(UmBridgeClient.describe(cause));
      }
    }
  }

  private void dropped(String how) throws IOException {
    contact.lost(how);
    if (receipts.countDrop() >= MOST_DROPS) {
      receipts.failed(
          "the server went away each of the %d times that it was sent this point (%s)"
              .formatted(MOST_DROPS, how),
          receipts.excerpt());
    }
  }
}
