package dev.sonde.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCacheTest {
  @Test
  void onlyRowsThatHaveChangedAreReadAgain(@TempDir Path scratch) {
    StudyFolder folder = StudyFolder.create(scratch.resolve("s"));
    RunCache cache = new RunCache();
    try (JournalLease lease = folder.lock();
        Journal journal = folder.writeJournal(lease)) {
      journal.atomically(
          () ->
              IntStream.rangeClosed(1, 1_200)
                  .forEach(
                      i ->
                          journal.save(
                              Run.imported(i, Map.of("x", 1.0 * i), Map.of("y", 0.0), ""))));
      List<Run> before = journal.runs(cache);
      journal.save(Run.imported(7, Map.of("x", 7.0), Map.of("y", 1.0), ""));
      journal.removeImported(before.get(8));
      journal.save(Run.imported(2_000, Map.of("x", 0.5), Map.of("y", 1.0), ""));

      List<Run> after = journal.runs(cache);

      assertThat(after).isEqualTo(journal.runs());
      assertThat(after.get(0)).isSameAs(before.get(0));
    }
  }
}
