package dev.sonde.engine.campaign;

import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.Optional;

/**
 * The present {@link UptimePeriod}. Each has one number of slots, so another begins when that
 * changes.
 */
final class UptimeClock {
  private Instant began = Instant.now();
  private int slots;

  UptimeClock(int slots) {
    this.slots = slots;
  }

  UptimePeriod current() {
    return new UptimePeriod(began, Instant.now(), slots);
  }

  /** Returns the period that this ends, if it does. */
  Optional<UptimePeriod> setSlots(int now) {
    if (now == slots) {
      return Optional.empty();
    }
    UptimePeriod ended = current();
    began = ended.ended();
    slots = now;
    return Optional.of(ended);
  }
}
