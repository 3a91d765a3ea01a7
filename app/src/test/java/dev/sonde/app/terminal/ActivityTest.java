package dev.sonde.app.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sonde.engine.ProgressNotes;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ActivityTest {
  @Test
  @SuppressWarnings("try")
  void aLongStepShowsItsLatestNoteAndThenClearsItsLine() {
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(err), 80);
    try (Activity activity = new Activity(terminal, "Fitting", Duration.ZERO)) {
      await()
          .until(
              () -> {
                ProgressNotes.note("1 of 2 emulators fitted");
                return err.toString().contains("Fitting: 1 of 2 emulators fitted (");
              });
    }

    assertThat(err.toString()).endsWith("\r\033[K");
  }
}
