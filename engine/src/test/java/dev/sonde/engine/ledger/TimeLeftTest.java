package dev.sonde.engine.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.store.Run;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
  @Test
  void runsThatTimeOutCountAsMuchAsThoseThatSucceed() {
    List<Run> runs = List.of(succeeded(0, 1), started(1).failed("timed out", "", at(100)));

    // Ten more at 50 s each, and the last of them to end.
    assertThat(TimeLeft.of(runs, at(0)).at(at(100), 10, 1, Optional.empty()))
        .contains(Duration.ofSeconds(550));
  }

  @Test
  void waitsForTheAnalysisCount() {
    List<Run> runs = IntStream.rangeClosed(1, 10).mapToObj(i -> succeeded(10 * i, 10 * i)).toList();

    assertThat(TimeLeft.of(runs, at(0)).at(at(100), 12, 8, Optional.empty()))
        .contains(Duration.ofMinutes(2));
    assertThat(TimeLeft.of(runs, at(0)).at(at(100), 12, 8, Optional.of(Duration.ofSeconds(30))))
        .contains(Duration.ofSeconds(30));
  }

  @Test
  void aRunThatHasOutlastedAllOthersIsNotAboutToEnd() {
    List<Run> runs = List.of(succeeded(0, 1), started(0));

    assertThat(TimeLeft.of(runs, at(0)).at(at(60), 0, 2, Optional.empty()))
        .contains(Duration.ofSeconds(60));
  }

  @Test
  void itClaimsNothingOnceOnlyTheAnalysisIsLeft() {
    assertThat(TimeLeft.of(List.of(succeeded(0, 1)), at(0)).at(at(1), 0, 2, Optional.empty()))
        .isEmpty();
  }

  private static Run succeeded(int from, int to) {
    return started(from).succeeded(Map.of(), at(to));
  }

  private static Run started(int second) {
    return Run.launched(1, "imse", Map.of(), at(second), "here");
  }

  private static Instant at(int second) {
    return Instant.ofEpochSecond(second);
  }
}
