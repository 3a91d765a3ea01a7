package dev.sonde.engine.requests;

import dev.sonde.model.BadInputException;
import dev.sonde.store.Inbox;
import dev.sonde.store.Journal;
import dev.sonde.store.StoreException;
import dev.sonde.store.StudyFolder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes requests to whichever campaign of a running study is under way: directly from this process,
 * and through the inbox from others. Those that one campaign leaves unanswered go to the next. Any
 * thread may call it.
 */
public final class RequestQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RequestQueue.class);

  private final Inbox inbox;
  private final Map<String, PendingRequest> unanswered = new LinkedHashMap<>();

  /** Completes, with no reply, when the study has ended. */
  private final CompletableFuture<Optional<Reply>> closed = new CompletableFuture<>();

  /** Replies that could not be written to the inbox yet, by the id of their request. */
  private final Map<String, Reply> undelivered = new ConcurrentHashMap<>();

  private Consumer<PendingRequest> campaign = request -> {};

  /** For the holder of the folder's lock. */
  public RequestQueue(StudyFolder folder, Journal journal) {
    inbox = new Inbox(folder);
    LastReply.redeliver(journal, inbox);
  }

  /**
   * Hands the campaign each request that is still unanswered, and each later one. It must not
   * block.
   */
  public synchronized void deliverTo(Consumer<PendingRequest> next) {
    campaign = next;
    List.copyOf(unanswered.values()).forEach(next);
  }

  /** Blocks until the reply. Empty if the study has ended without carrying the request out. */
  Optional<Reply> send(StudyRequest request) throws InterruptedException {
    CompletableFuture<Optional<Reply>> reply = new CompletableFuture<>();
    add(
        PendingRequest.direct(
            request, () -> !reply.isDone(), answer -> reply.complete(Optional.of(answer))));
    try {
      return reply.applyToEither(closed, either -> either).get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    } finally {
      reply.cancel(false);
    }
  }

  /** Reads the inbox. A fault there must not end the study, so it is only logged. */
  public void poll() {
    try {
      undelivered.forEach(this::deliver);
      for (String id : inbox.unanswered()) {
        if (!isKnown(id)) {
          inbox.request(id).ifPresent(json -> receive(id, json));
        }
      }
    } catch (StoreException e) {
      LOG.warn("The inbox could not be read", e);
    }
  }

  private synchronized boolean isKnown(String id) {
    return unanswered.containsKey(id) || undelivered.containsKey(id);
  }

  private void receive(String id, String json) {
    try {
      add(
          new PendingRequest(
              id,
              RequestJson.read(json, StudyRequest.class),
              () -> inbox.isAwaited(id),
              reply -> deliver(id, reply)));
    } catch (BadInputException unreadable) {
      deliver(id, new Reply.Refused(String.valueOf(unreadable.getMessage())));
    }
  }

  private void deliver(String id, Reply reply) {
    undelivered.put(id, reply);
    try {
      inbox.reply(id, RequestJson.write(reply));
      undelivered.remove(id);
    } catch (StoreException e) {
      LOG.warn("A reply could not be written; it is tried again", e);
    }
  }

  private synchronized void add(PendingRequest request) {
    PendingRequest tracked =
        new PendingRequest(
            request.id(),
            request.request(),
            request.isAwaited(),
            reply -> {
              request.replyTo().accept(reply);
              forget(request.id());
            });
    unanswered.put(request.id(), tracked);
    campaign.accept(tracked);
  }

  private synchronized void forget(String id) {
    unanswered.remove(id);
  }

  /** For after the last campaign. Those who still wait then turn to the journal themselves. */
  @Override
  public void close() {
    closed.complete(Optional.empty());
  }
}
