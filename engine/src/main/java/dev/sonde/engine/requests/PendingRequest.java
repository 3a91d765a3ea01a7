package dev.sonde.engine.requests;

import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A request, and the way back to its sender. Both ways can touch the disk.
 *
 * @param id names it in the inbox, and in the journal's record of the last reply
 * @param isAwaited whether the sender is still there. Runs that were asked for in vain would never
 *     be made
 */
public record PendingRequest(
    String id, StudyRequest request, BooleanSupplier isAwaited, Consumer<Reply> replyTo) {
  /** From a sender in this process. */
  public static PendingRequest direct(
      StudyRequest request, BooleanSupplier isAwaited, Consumer<Reply> replyTo) {
    return new PendingRequest(UUID.randomUUID().toString(), request, isAwaited, replyTo);
  }
}
