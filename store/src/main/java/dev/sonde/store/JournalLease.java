package dev.sonde.store;

import java.util.Optional;

/** The right to write to a study's journal, which one process has at a time. */
public final class JournalLease implements AutoCloseable {
  private final FolderLock writer;

  /** Held by a sonde that runs the study, and not by an ask or a tell. */
  private final Optional<FolderLock> running;

  JournalLease(FolderLock writer, Optional<FolderLock> running) {
    this.writer = writer;
    this.running = running;
  }

  @Override
  public void close() {
    writer.close();
    running.ifPresent(FolderLock::close);
  }
}
