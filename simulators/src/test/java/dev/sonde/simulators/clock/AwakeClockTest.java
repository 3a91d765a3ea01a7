package dev.sonde.simulators.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class AwakeClockTest {
  @Test
  void longGapsAreLeftOutAndShortOnesAreNot() {
    AtomicLong millis = new AtomicLong(7000);
    AwakeClock clock = new AwakeClock(() -> millis.get() * 1_000_000);
    long start = clock.nanos();
    for (long step : new long[] {200, 900, 3_600_000, 200}) {
      millis.addAndGet(step);
      clock.nanos();
    }
    assertThat(Duration.ofNanos(clock.nanos() - start)).hasMillis(1300);
    assertThat(Duration.ofNanos(clock.suspendedNanos())).hasHours(1);
  }
}
