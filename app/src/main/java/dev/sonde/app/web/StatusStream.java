package dev.sonde.app.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The status as server-sent events. Each stream has a thread of its own and sends only the latest,
 * so a slow client holds up nobody and has no backlog.
 */
final class StatusStream implements AutoCloseable {
  private static final int MOST_STREAMS = 128;
  private static final long LOOK_MILLIS = 400;

  /** A write is the only way to learn that a client has gone. */
  private static final int LOOKS_PER_HEARTBEAT = 25;

  private final ViewCache lookout;
  private final Semaphore room = new Semaphore(MOST_STREAMS);
  private final CountDownLatch closed = new CountDownLatch(1);

  StatusStream(ViewCache lookout) {
    this.lookout = lookout;
  }

  void stream(Context request) throws InterruptedException {
    if (!room.tryAcquire()) {
      throw new HttpException(
          503,
          "Busy",
          "The limit of %d event streams is reached; close some pages.".formatted(MOST_STREAMS));
    }
    try {
      request.res().setContentType("text/event-stream;charset=utf-8");
      OutputStream out = request.res().getOutputStream();
      String sent = "";
      boolean last = false;
      for (long looks = 0; ; looks++) {
        String status = lookout.status().value();
        if (!status.equals(sent) || looks % LOOKS_PER_HEARTBEAT == 0) {
          out.write(
              (status.equals(sent)
                      ? ":\n\n"
                      : "retry: 2000\nevent: status\ndata: " + status + "\n\n")
                  .getBytes(StandardCharsets.UTF_8));
          out.flush();
        }
        sent = status;
        if (last) {
          out.close(); // Before the server stops, or the client would see a broken stream.
          return;
        }
        last = closed.await(LOOK_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (IOException gone) {
      // The client reconnects if it wants to.
    } finally {
      room.release();
    }
  }

  /** Gives the streams a moment to send how the study ended. */
  @Override
  public void close() {
    lookout.refresh();
    closed.countDown();
    try {
      var unused = room.tryAcquire(MOST_STREAMS, 5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
