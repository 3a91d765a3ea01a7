package dev.sonde.engine.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.store.PassingStoreException;
import dev.sonde.store.StoreException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class JournalRetryTest {
  private final AtomicInteger calls = new AtomicInteger();

  @Test
  void aPassingFaultIsWaitedOutAndAnyOtherIsNot() {
    assertThat(
            JournalRetry.write(
                () -> failingOnce(new PassingStoreException("disk I/O error", new IOException()))))
        .isEqualTo(2);
    calls.set(0);
    assertThatThrownBy(() -> JournalRetry.write(() -> failingOnce(new StoreException("damaged"))))
        .hasMessage("damaged");
  }

  private int failingOnce(StoreException fault) {
    if (calls.incrementAndGet() == 1) {
      throw fault;
    }
    return calls.get();
  }
}
