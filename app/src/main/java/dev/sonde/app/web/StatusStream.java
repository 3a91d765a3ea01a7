package dev.sonde.app.web;

import dev.sonde.app.views.ViewBundle;
import io.javalin.http.Context;
import io.javalin.http.sse.SseClient;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Sends the status as server-sent events. Each stream polls on its request's thread and sends only
 * the latest status, so a slow client holds up nobody and has no backlog.
 *
 * <p>This is a plain route that writes through Javalin's {@link SseClient}. Javalin's {@code
 * SseHandler} would send nothing to a client that omits {@code Accept: text/event-stream}, as curl
 * does, and commits status 200 before a stream over the limit can be refused.
 */
final class StatusStream implements AutoCloseable {
  private static final int MAX_STREAMS = 128;
  private static final long POLL_MILLIS = 400;

  /**
   * A write is the only way to learn that a client has gone, and for a page to learn that sonde has
   * not.
   */
  private static final int POLLS_PER_HEARTBEAT = 12;

  private final ViewCache cache;
  private final Semaphore permits = new Semaphore(MAX_STREAMS);
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Optional<String> finalViews = Optional.empty();

  StatusStream(ViewCache cache) {
    this.cache = cache;
  }

  /**
   * The dashboard's own stream has two more events: {@code alive}, and {@code final} with the last
   * views.
   */
  void stream(Context request, boolean forPage) throws InterruptedException {
    if (!permits.tryAcquire()) {
      throw new HttpException(
          503,
          "Busy",
          "The limit of %d event streams is reached; close some pages.".formatted(MAX_STREAMS));
    }
    try {
      request.res().setContentType("text/event-stream;charset=utf-8");
      var out = request.res().getOutputStream();
      out.print("retry: 2000\n"); // SseClient has no method for this field.
      SseClient client = new SseClient(request);
      sendUntilClosed(client, forPage);
      finalViews.filter(any -> forPage).ifPresent(views -> client.sendEvent("final", views));
      out.close(); // Before the server stops, or the client would see a broken stream.
    } catch (IOException disconnected) {
      // The client reconnects if it wants to.
    } finally {
      permits.release();
    }
  }

  private void sendUntilClosed(SseClient client, boolean forPage) throws InterruptedException {
    String sent = "";
    boolean last = false;
    for (long polls = 0; ; polls++) {
      String status = cache.status().value();
      if (!status.equals(sent)) {
        client.sendEvent("status", status);
      } else if (polls % POLLS_PER_HEARTBEAT == 0 && forPage) {
        client.sendEvent("alive", ".");
      } else if (polls % POLLS_PER_HEARTBEAT == 0) {
        client.sendComment("");
      }
      sent = status;
      if (last || client.terminated()) {
        return;
      }
      last = closed.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  void handOver(ViewBundle views) {
    finalViews = Optional.of(views.json());
  }

  /** Gives the streams a moment to send how the study ended. */
  @Override
  public void close() {
    cache.invalidate();
    closed.countDown();
    try {
      var unused = permits.tryAcquire(MAX_STREAMS, 10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
