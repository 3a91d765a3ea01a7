package dev.sonde.store;

import java.util.concurrent.locks.LockSupport;

/**
 * One sonde's hold on a study folder. It has the right to write to the journal, its turn, but gives
 * that up for a moment to a guest who knocks, such as {@code tell}.
 */
public final class JournalLease implements AutoCloseable {
  private final StudyFolder folder;

  /** The folder's lock, or for a guest the knock. */
  private final FolderLock claim;

  private FolderLock turn;

  JournalLease(StudyFolder folder, FolderLock claim) {
    this.folder = folder;
    this.claim = claim;
    try {
      turn = folder.awaitTurn();
    } catch (RuntimeException e) {
      claim.close();
      throw e;
    }
  }

  /** Returns when the guests have gone. The journal may have changed. */
  public void giveWay() {
    turn.close();
    while (folder.isKnockedAt()) {
      LockSupport.parkNanos(FolderLock.PAUSE.toNanos());
    }
    turn = folder.awaitTurn();
  }

  @Override
  public void close() {
    turn.close();
    claim.close();
  }
}
