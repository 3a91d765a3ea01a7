package dev.sonde.simulators.clock;

import dev.sonde.simulators.threads.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Counts the time for which this process has been able to run, so that a suspend times nothing out.
 *
 * <p>The monotonic clock stands still while the machine sleeps, but not while processes are stopped
 * or a virtual machine is paused. So it is read several times a second, and long gaps are left out.
 */
public final class AwakeClock {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration LONGEST_GAP = Duration.ofSeconds(1);
  private static final AwakeClock SYSTEM = new AwakeClock(System::nanoTime);

  static {
    DaemonThreads.start(
        "sonde-clock",
        () -> {
          while (true) {
            SYSTEM.nanos();
            LockSupport.parkNanos(TICK.toNanos());
          }
        });
  }

  private final LongSupplier monotonic;
  private long lastRead;
  private long suspended;

  AwakeClock(LongSupplier monotonic) {
    this.monotonic = monotonic;
    lastRead = monotonic.getAsLong();
  }

  public static AwakeClock system() {
    return SYSTEM;
  }

  /** As {@link System#nanoTime}, less {@link #suspendedNanos}. */
  public synchronized long nanos() {
    long now = monotonic.getAsLong();
    if (now - lastRead > LONGEST_GAP.toNanos()) {
      suspended += now - lastRead;
    }
    lastRead = now;
    return now - suspended;
  }

  /** All of the gaps so far. */
  public synchronized long suspendedNanos() {
    nanos();
    return suspended;
  }
}
