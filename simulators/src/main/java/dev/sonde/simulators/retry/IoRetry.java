package dev.sonde.simulators.retry;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Repeats a call to a simulator that failed for an I/O fault, with a pause that doubles. That is
 * safe, since an attempt is simulated at most once however often it is asked for. Any thread may
 * call it.
 */
public final class IoRetry {
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(30);

  private final Executor executor;
  private final Duration firstPause;

  private final Consumer<String> notices;
  private Instant nextWarning = Instant.MIN;

  public IoRetry(Executor executor, Duration firstPause, Consumer<String> notices) {
    this.executor = executor;
    this.firstPause = firstPause;

    this.notices = notices;
  }

  /**
   * Completes as {@code first} does, unless that fails for an I/O fault: then as a later call of
   * {@code again}.
   *
   * @param what for the user, such as "Run 7 cannot be cancelled"
   * @param patience how long the pauses may last in all; empty if it never gives up
   */
  public <T> CompletableFuture<T> after(
      CompletableFuture<T> first,
      Supplier<CompletableFuture<T>> again,
      String what,
      Optional<Duration> patience) {
    CompletableFuture<T> result = new CompletableFuture<>();
    watch(first, again, what, patience, Duration.ZERO, result);
    return result;
  }

  private <T> void watch(
      CompletableFuture<T> call,
      Supplier<CompletableFuture<T>> again,
      String what,
      Optional<Duration> patience,
      Duration waited,
      CompletableFuture<T> result) {
    var unused =
        call.whenComplete(
            (value, failure) -> {
              Throwable cause =
                  failure instanceof CompletionException ? failure.getCause() : failure;
              if (cause == null) {
                result.complete(value);
              } else if (!isIoFault(cause)
                  || patience.filter(limit -> waited.compareTo(limit) >= 0).isPresent()) {
                result.completeExceptionally(cause);
              } else {
                warn(what, cause);
                Duration pause = Collections.min(List.of(waited.plus(firstPause), LONGEST_PAUSE));
                Executor later =
                    CompletableFuture.delayedExecutor(
                        pause.toMillis(), TimeUnit.MILLISECONDS, executor);
                watch(
                    CompletableFuture.completedFuture(again).thenComposeAsync(Supplier::get, later),
                    again,
                    what,
                    patience,
                    waited.plus(pause),
                    result);
              }
            });
  }

  /** One fault of a disk hits every run, so the user hears of it only now and then. */
  private synchronized void warn(String what, Throwable cause) {
    if (Instant.now().isAfter(nextWarning)) {
      nextWarning = Instant.now().plus(BETWEEN_WARNINGS);
      Throwable fault = cause instanceof UncheckedIOException ? cause.getCause() : cause;
      notices.accept(
          "Warning: %s just now (%s). sonde keeps trying, and nothing is lost."
              .formatted(what, fault));
    }
  }

  private static boolean isIoFault(Throwable fault) {
    return fault instanceof IOException
        || fault instanceof UncheckedIOException
        || diskFault(fault).filter(FileSystemException.class::isInstance).isPresent();
  }

  /**
   * The fault of the disk behind a refusal to read a file, if that is why. It is empty for a file
   * that is missing, of the wrong kind or malformed, which trying again would not change.
   */
  public static Optional<IOException> diskFault(Throwable refusal) {
    for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
      // The JDK reports EIO and ESTALE as one of these two classes, and what is missing as a
      // subclass.
      boolean ofDisk =
          cause.getClass() == IOException.class
              || cause.getClass() == FileSystemException.class
              || cause instanceof AccessDeniedException;
      if (ofDisk
          && !String.valueOf(cause.getMessage())
              .matches("(?is).*(is a directory|not a directory|too many levels|name too long).*")) {
        return Optional.of((IOException) cause);
      }
    }
    return Optional.empty();
  }
}
