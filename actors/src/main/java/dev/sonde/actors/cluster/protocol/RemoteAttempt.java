package dev.sonde.actors.cluster.protocol;

import dev.sonde.actors.Cbor;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Identifies an attempt on a worker.
 *
 * @param inputs a digest of the attempt's inputs, since a study folder that was restored from a
 *     copy uses its run numbers again
 */
public record RemoteAttempt(int run, int attempt, String inputs) {
  private static final Pattern FORMAT = Pattern.compile("(\\d{1,9})-(\\d{1,9})-(\\p{XDigit}{8})");

  /** The payload that asks a worker to start the attempt. */
  public record Order(Map<String, Double> inputs) {}

  /** The payload that a worker answers with: an {@link Outcome} as plain data. */
  public record Reply(
      Kind kind,
      Map<String, Double> outputs,
      Map<String, double[]> fields,
      Map<String, Double> rounded,
      String reason,
      String errorOutput,
      long finished) {
    enum Kind {
      SUCCEEDED,
      FAILED,
      VANISHED,
      CANCELLED
    }

    public static byte[] of(Outcome outcome) {
      long at = outcome.finished().toEpochMilli();
      if (outcome instanceof Outcome.Succeeded success) {
        return Cbor.write(
            new Reply(
                Kind.SUCCEEDED,
                success.outputs(),
                success.fields(),
                success.rounded(),
                "",
                "",
                at));
      }
      return Cbor.write(
          outcome instanceof Outcome.Failed failure
              ? new Reply(
                  Kind.FAILED,
                  Map.of(),
                  Map.of(),
                  Map.of(),
                  failure.reason(),
                  failure.errorOutput(),
                  at)
              : new Reply(
                  outcome instanceof Outcome.Vanished ? Kind.VANISHED : Kind.CANCELLED,
                  Map.of(),
                  Map.of(),
                  Map.of(),
                  "",
                  "",
                  at));
    }

    /** {@code clockOffset} is how far the worker's clock is ahead of this one. */
    public Outcome outcome(Duration clockOffset) {
      Instant at =
          Collections.min(
              List.of(Instant.ofEpochMilli(finished).minus(clockOffset), Instant.now()));
      return switch (kind) {
        case SUCCEEDED -> new Outcome.Succeeded(outputs, fields, rounded, at);
        case FAILED -> new Outcome.Failed(reason, errorOutput, at);
        case VANISHED -> new Outcome.Vanished(at);
        case CANCELLED -> new Outcome.Cancelled(at);
      };
    }
  }

  public static RemoteAttempt of(Attempt attempt) {
    return new RemoteAttempt(
        attempt.run(),
        attempt.number(),
        UUID.nameUUIDFromBytes(Cbor.write(new TreeMap<>(attempt.inputs())))
            .toString()
            .substring(0, 8));
  }

  /** Empty for a key that is not an attempt's. */
  public static Optional<RemoteAttempt> parse(String key) {
    Matcher parts = FORMAT.matcher(key);
    return parts.matches()
        ? Optional.of(
            new RemoteAttempt(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), parts.group(3)))
        : Optional.empty();
  }

  public String key() {
    return run + "-" + attempt + "-" + inputs;
  }
}
