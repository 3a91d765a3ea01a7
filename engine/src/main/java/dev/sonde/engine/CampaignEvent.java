package dev.sonde.engine;

import dev.sonde.model.BadInputException;
import dev.sonde.store.Run;
import dev.sonde.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What a campaign tells whoever watches it. */
public sealed interface CampaignEvent {
  /** The run has a final status, and the journal holds it. */
  record RunEnded(Run run) implements CampaignEvent {}

  /** A sentence for the user. */
  record Notice(String text) implements CampaignEvent {}

  /**
   * The counts are of the runs that sonde started.
   *
   * @param q2 by output; empty before the first fit
   * @param timeLeft for the runs
   * @param finishing whether the runs are over, so that only the analysis is left
   */
  record Progress(
      int ended,
      int budget,
      int failed,
      int running,
      int slots,
      List<Double> q2,
      Optional<Duration> timeLeft,
      boolean finishing)
      implements CampaignEvent {}

  /** The last event. The reason is a phrase, such as "the budget of 60 runs is spent". */
  record Ended(Verdict verdict, String reason) implements CampaignEvent {
    public static Ended byFault(Throwable cause) {
      return new Ended(
          Verdict.FAULT,
          cause instanceof OutOfMemoryError
              ? "sonde ran out of memory; give it more with SONDE_JAVA_OPTS=-Xmx…"
              : cause instanceof StoreException || cause instanceof BadInputException
                  ? String.valueOf(cause.getMessage())
                  : StoreException.causes(cause));
    }

    public boolean isFailure() {
      return verdict == Verdict.OUTAGE || verdict == Verdict.FAULT;
    }
  }

  enum Verdict {
    DONE,
    STOPPED,

    /** The simulator failed run after run. */
    OUTAGE,
    /** sonde itself could not go on. Simulations that are out are left running. */
    FAULT
  }
}
