package dev.sonde.engine.recording;

import dev.sonde.store.PassingStoreException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits out a passing fault of the journal's disk. It blocks, so later writes keep their order. */
public final class JournalRetry {
  private static final Logger LOG = LoggerFactory.getLogger(JournalRetry.class);

  /** With pauses that double from a quarter of a second, these last for 17 minutes. */
  private static final int MOST_PAUSES = 12;

  private JournalRetry() {}

  public static <T> T write(Supplier<T> write) {
    for (int pauses = 0; ; pauses++) {
      try {
        return write.get();
      } catch (PassingStoreException e) {
        if (pauses == MOST_PAUSES) {
          throw e;
        }
        LOG.warn("The journal cannot be written; it is tried again", e);
        LockSupport.parkNanos(Duration.ofMillis(250L << pauses).toNanos());
      }
    }
  }
}
