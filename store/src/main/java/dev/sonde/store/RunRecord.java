package dev.sonde.store;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The journal's entry for one run, as its folder keeps a copy. Times are milliseconds since 1970.
 *
 * @param fields by name, the digest of each field, which names the file that has its values
 */
record RunRecord(
    @JsonProperty("number") int number,
    @JsonProperty("status") String status,
    @JsonProperty("criterion") String criterion,
    @JsonProperty("inputs") Map<String, Double> inputs,
    @JsonProperty("outputs") Map<String, Double> outputs,
    @JsonProperty("fields") Map<String, Long> fields,
    @JsonProperty("attempts") int attempts,
    @JsonProperty("retries") int retries,
    @JsonProperty("started") @Nullable Long started,
    @JsonProperty("finished") @Nullable Long finished,
    @JsonProperty("worker") String worker,
    @JsonProperty("reason") String reason,
    @JsonProperty("error_output") String errorOutput,
    @JsonProperty("outage") boolean outage) {

  static RunRecord of(Run run, Map<String, Long> fields) {
    return new RunRecord(
        run.number(),
        run.status().label(),
        run.criterion(),
        run.inputs(),
        run.outputs(),
        fields,
        run.attempts(),
        run.retries(),
        run.started().map(Instant::toEpochMilli).orElse(null),
        run.finished().map(Instant::toEpochMilli).orElse(null),
        run.worker(),
        run.reason(),
        run.errorOutput(),
        run.outage());
  }

  Run run() {
    return renumbered(number);
  }

  Run renumbered(int other) {
    return new Run(
        other,
        Run.Status.of(status),
        criterion,
        inputs,
        outputs,
        attempts,
        retries,
        Optional.ofNullable(started).map(Instant::ofEpochMilli),
        Optional.ofNullable(finished).map(Instant::ofEpochMilli),
        worker,
        reason,
        errorOutput,
        outage);
  }

  /** Whether the two are of one run, and not of two that were given the same number. */
  boolean isOf(Run other) {
    return criterion.equals(other.criterion()) && run().started().equals(other.started());
  }

  /** Whether it knows more of the run than this entry of an older journal does. */
  boolean isAheadOf(Run entry) {
    Run own = run();
    if (entry.status() == Run.Status.RUNNING) {
      return own.status() != Run.Status.RUNNING
          || attempts > entry.attempts()
          || (attempts == entry.attempts() && entry.isQueued() && !own.isQueued());
    }
    return own.finished().flatMap(end -> entry.finished().map(end::isAfter)).orElse(false)
        || (outage && !entry.outage());
  }
}
