package dev.sonde.engine.requests;

import dev.sonde.store.Inbox;
import dev.sonde.store.Journal;

/**
 * The reply to the latest request, journalled in one transaction with that request's changes. If
 * sonde dies before it can reply, the journal's next holder does, so no request is carried out
 * twice.
 */
final class LastReply {
  private LastReply() {}

  static void save(Journal journal, String id, Reply reply) {
    journal.save(Journal.Fact.LAST_REPLY, id + "\n" + RequestJson.write(reply));
  }

  /** For whoever has just taken the journal. */
  static void redeliver(Journal journal, Inbox inbox) {
    journal
        .fact(Journal.Fact.LAST_REPLY)
        .map(text -> text.split("\n", 2))
        .filter(parts -> inbox.unanswered().contains(parts[0]))
        .ifPresent(parts -> inbox.reply(parts[0], parts[1]));
  }
}
