package dev.sonde.engine.requests;

import dev.sonde.config.data.RunTable;
import dev.sonde.model.BadInputException;
import dev.sonde.store.Inbox;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.StoreException;
import dev.sonde.store.StudyFolder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Asks, tells and raises the budget. A running study gets the request as a message; otherwise this
 * process takes the journal, and carries it out itself.
 *
 * @param direct the way to the campaign, if the study runs in this process
 */
public record StudyClient(StudyFolder folder, Optional<RequestQueue> direct) {
  private static final Duration POLL = Duration.ofMillis(25);

  /** A sonde makes the inbox just after it takes the folder; this outlasts that. */
  private static final Duration INBOX_PATIENCE = Duration.ofSeconds(5);

  public StudyClient(StudyFolder folder) {
    this(folder, Optional.empty());
  }

  /** {@code say} gets the reply's notes, and anything else that the user should hear. */
  public Reply.Asked ask(int count, Consumer<String> say) {
    return (Reply.Asked) send(new StudyRequest.Ask(count), say);
  }

  /** {@code say} gets the notes at once; a study that is not running is fitted again after that. */
  public Reply.Told tell(List<RunTable.Row> rows, Consumer<String> say) {
    return (Reply.Told) send(StudyRequest.Tell.of(rows), say);
  }

  /** Returns the new budget. */
  public int raiseBudget(int runs) {
    return ((Reply.Raised) send(new StudyRequest.RaiseBudget(runs), note -> {})).budget();
  }

  private Reply send(StudyRequest request, Consumer<String> say) {
    CompletableFuture<Reply> received = new CompletableFuture<>();
    Consumer<Reply> replyTo =
        reply -> {
          received.complete(reply);
          reply.notes().forEach(say);
        };
    try {
      Optional<Reply> immediate =
          direct.isPresent() ? direct.get().send(request) : Optional.empty();
      if (immediate.isPresent()) {
        replyTo.accept(immediate.get());
      } else {
        sendThroughFolder(request, replyTo, say);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          "sonde was ending, and the request may not have been carried out; see `sonde status`.");
    }
    Reply reply = received.join();
    if (reply instanceof Reply.Refused refused) {
      throw new BadInputException(refused.message());
    }
    if (reply instanceof Reply.Failed failed) {
      throw new StoreException(failed.message());
    }
    return reply;
  }

  /**
   * The study may start, end or die at any moment, so it watches for both a reply and a free
   * journal.
   */
  private void sendThroughFolder(
      StudyRequest request, Consumer<Reply> replyTo, Consumer<String> say)
      throws InterruptedException {
    Inbox inbox = new Inbox(folder);
    long began = System.nanoTime();
    Optional<Inbox.Posted> posted = Optional.empty();
    try {
      while (true) {
        Optional<String> reply = posted.flatMap(Inbox.Posted::reply);
        if (reply.isPresent()) {
          replyTo.accept(RequestJson.read(reply.get(), Reply.class));
          return;
        }
        Optional<JournalLease> lease = folder.tryLease();
        if (lease.isPresent()) {
          carryOut(request, replyTo, say, lease.get(), posted);
          return;
        }
        if (posted.isEmpty() && inbox.exists() && folder.isInUse()) {
          posted = Optional.of(inbox.post(RequestJson.write(request)));
        }
        checkPatience(Duration.ofNanos(System.nanoTime() - began), inbox);
        Thread.sleep(POLL.toMillis());
      }
    } finally {
      posted.ifPresent(Inbox.Posted::close);
    }
  }

  private void carryOut(
      StudyRequest request,
      Consumer<Reply> replyTo,
      Consumer<String> say,
      JournalLease lease,
      Optional<Inbox.Posted> posted) {
    try (lease;
        Journal journal = folder.writeJournal(lease, say)) {
      LastReply.redeliver(journal, new Inbox(folder));
      Optional<String> late = posted.flatMap(Inbox.Posted::reply);
      posted.ifPresent(
          Inbox.Posted::close); // Or the journal's next holder would carry it out again.
      if (late.isPresent()) {
        replyTo.accept(RequestJson.read(late.get(), Reply.class));
      } else {
        new OfflineRequests(folder, journal, say)
            .handle(PendingRequest.direct(request, () -> true, replyTo));
      }
    }
  }

  private void checkPatience(Duration waited, Inbox inbox) {
    if (waited.compareTo(INBOX_PATIENCE) > 0 && !inbox.exists() && folder.isInUse()) {
      throw new BadInputException(
          "The study in %s is being run by an earlier sonde; use that one's ask and tell, or restart the study with this one."
              .formatted(folder.path()));
    }
    if (waited.compareTo(StudyFolder.LONG_WAIT) > 0) {
      throw new StoreException(
          "The sonde that has %s has not replied for an hour; see its log, and try again."
              .formatted(folder.path()));
    }
  }
}
