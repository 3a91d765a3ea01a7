package dev.sonde.simulators.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class IoRetryTest {
  private final List<String> notices = new CopyOnWriteArrayList<>();
  private final AtomicInteger calls = new AtomicInteger();

  @Test
  void anIoFaultIsTriedAgainUntilItPassesAndIsToldOnce() {
    assertThat(
            retried(
                    Optional.empty(),
                    () -> {
                      if (calls.incrementAndGet() < 4) {
                        throw new UncheckedIOException(new IOException("Stale file handle"));
                      }
                      return CompletableFuture.completedFuture("done");
                    })
                .join())
        .isEqualTo("done");
    assertThat(notices).singleElement().asString().contains("run 7", "Input/output error");
  }

  @Test
  void aFaultThatLastsIsGivenUpOnceThePatienceIsOver() {
    CompletableFuture<String> result =
        retried(
            Optional.of(Duration.ofMillis(7)),
            () ->
                CompletableFuture.failedFuture(
                    new IOException("still, at " + calls.incrementAndGet())));
    // Pauses of 1, 2 and 4 ms.
    assertThatThrownBy(result::join).hasRootCauseMessage("still, at 3");
  }

  @Test
  void aMistakeInTheStudyIsNotTriedAgain() {
    CompletableFuture<String> result =
        retried(
            Optional.empty(),
            () ->
                CompletableFuture.failedFuture(
                    new BadInputException(
                        "no such file, at " + calls.incrementAndGet(),
                        new NoSuchFileException("mesh"))));
    assertThatThrownBy(result::join).cause().hasMessage("no such file, at 1");
  }

  @Test
  void onlyTheDisksOwnFaultsExcuseAFileThatCannotBeRead() {
    for (IOException fault :
        List.of(
            new IOException("Input/output error"),
            new FileSystemException("out", null, "Stale file handle"),
            new AccessDeniedException("out"))) {
      assertThat(IoRetry.diskFault(new BadInputException("cannot be read", fault))).contains(fault);
    }
    for (IOException fault :
        List.of(
            new NoSuchFileException("out"),
            new IOException("Is a directory"),
            new EOFException())) {
      assertThat(IoRetry.diskFault(new BadInputException("cannot be read", fault))).isEmpty();
    }
  }

  private CompletableFuture<String> retried(
      Optional<Duration> patience, Supplier<CompletableFuture<String>> again) {
    return new IoRetry(Runnable::run, Duration.ofMillis(1), notices::add)
        .after(
            CompletableFuture.failedFuture(new IOException("Input/output error")),
            again,
            "run 7 cannot be read",
            patience);
  }
}
