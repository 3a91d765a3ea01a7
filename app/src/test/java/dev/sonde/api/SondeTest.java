package dev.sonde.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(200)
class SondeTest {
  private static final String STUDY =
      """
      name = lambda, inputs = [{ name = a, range = [0, 2] }, { name = b, range = [1, 100], scale = log }], outputs = [{ name = y }]
      simulator.slots = 2, budget.runs = 16, emulator { inference = map, kernel = matern52 }
      """;

  @TempDir Path scratch;

  @Test
  void aPinnedFitHasTheClosedForm() {
    // Two runs under an exponential kernel: the trend is their mean, and each pulls by its
    // correlation.
    Emulator emulator =
        Sonde.fit(
            new double[][] {{10}, {20}},
            new double[] {1, 3},
            "emulator.kernel=exponential",
            "emulator.length-scales=[10]",
            "emulator.variance=4");

    assertThat(emulator.inputs()).containsExactly("x1");
    assertThat(emulator.predict(12).mean())
        .isCloseTo(2 + (Math.exp(-0.8) - Math.exp(-0.2)) / (1 - Math.exp(-1)), within(1e-9));
    Prediction middle = emulator.predict(15);
    assertThat(middle.quantile(0.975)).isCloseTo(2 + 1.959964 * middle.sd(), within(1e-5));
    assertThat(emulator.predict(new double[1100][1])).hasSize(1100);
  }

  @Test
  @Tag("system")
  void aLambdaIsCalledOnceForEachRunAndItsStudyGoesOn() throws InterruptedException {
    AtomicInteger calls = new AtomicInteger();
    Simulator simulator =
        inputs ->
            switch (calls.incrementAndGet()) {
              case 3 -> throw new StackOverflowError("too deep");
              case 5 -> Map.of("y", Double.NaN);
              default -> Map.of("y", inputs.get("a") + Math.log10(inputs.get("b")));
            };
    Path folder = scratch.resolve("study");

    Emulator emulator = Sonde.run(STUDY, folder, simulator).emulator("y");
    Sonde.run(STUDY, folder, simulator, "budget.runs=20");

    assertThat(emulator.predict(0.5, 10).mean()).isCloseTo(1.5, within(0.01));
    assertThat(Sonde.open(folder).emulator("y").q2()).isGreaterThan(0.999);
    assertThat(calls).hasValue(20);
    assertThat(StoredStudy.read(folder).runs())
        .extracting(Run::reason)
        .contains("java.lang.StackOverflowError: too deep", "y is NaN");
    assertThatThrownBy(
            () -> StudyFile.read(folder.resolve("study.conf"), List.of("simulator.slots=0")))
        .hasMessageContaining("only a Java program");
  }

  @Test
  void theResultHasTheGoalsAnswerAndItsWarnings() throws InterruptedException {
    StudyResult result =
        Sonde.run(
            STUDY
                + "goal { type = history-match, targets = [{ output = y, value = 5000, sd = 1 }], batch = 8 }",
            scratch.resolve("study"),
            inputs -> Map.of("y", Math.round(1000 * inputs.get("a"))));

    assertThat(result.outputs()).containsExactly("y");
    assertThat(result.summary()).contains("The NROY space is empty");
    assertThat(result.warnings())
        .anyMatch(warning -> warning.startsWith("No run meets the target for y"));
    assertThatThrownBy(() -> result.emulator("z")).hasMessageContaining("one of [y]");
  }

  @Test
  void anInterruptedStudyMakesItsOpenRunsAgain() throws Exception {
    Path folder = scratch.resolve("study");
    Thread caller = Thread.currentThread();
    AtomicInteger out = new AtomicInteger();

    assertThatThrownBy(
            () ->
                Sonde.run(
                    STUDY,
                    folder,
                    inputs -> {
                      if (out.incrementAndGet() == 2) {
                        caller.interrupt();
                      }
                      new CountDownLatch(1).await();
                      return Map.of();
                    }))
        .isInstanceOf(InterruptedException.class);
    Sonde.run(STUDY, folder, inputs -> Map.of("y", inputs.get("a")), "budget.runs=4");

    assertThat(StoredStudy.read(folder).runs())
        .extracting(Run::status)
        .hasSize(4)
        .containsOnly(Run.Status.SUCCEEDED);
  }

  @Test
  void mistakesAreNamed() {
    double[][] points = {{0}, {1}, {2}};
    Path folder = scratch.resolve("study");
    Map<String, ThrowingCallable> mistakes =
        Map.of(
            "3 points and 1 values",
            () -> Sonde.fit(points, new double[1]),
            "Run 1 is [1.0] with the value NaN",
            () -> Sonde.fit(points, new double[] {0, Double.NaN, 1}),
            "kernel",
            () -> Sonde.fit(points, new double[3], "emulator.kernal=gaussian"),
            "each of [x1]",
            () -> Sonde.fit(points, new double[3]).predict(1, 2),
            "between 0 and 1",
            () -> Sonde.fit(points, new double[3]).predict(1).quantile(95),
            "not a study folder",
            () -> Sonde.open(folder),
            "simulator.type",
            () -> Sonde.run(STUDY, folder, inputs -> inputs, "simulator.type=slurm"),
            "slots is 0",
            () -> Sonde.run(STUDY, folder, inputs -> inputs, "simulator.slots=0"),
            "simulator.command",
            () -> Sonde.run(STUDY + "simulator.command = x", folder, inputs -> inputs),
            "field",
            () ->
                Sonde.run(
                    STUDY + "outputs = [{ name = y, field = true }]", folder, inputs -> inputs));

    mistakes.forEach(
        (cause, call) ->
            assertThatThrownBy(call)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("--"));
    assertThatThrownBy(() -> Sonde.run("study.conf", folder, inputs -> inputs))
        .hasMessageContaining("not its name");
    assertThatThrownBy(() -> Sonde.run(STUDY, folder, inputs -> inputs))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("no value for y");
  }
}
