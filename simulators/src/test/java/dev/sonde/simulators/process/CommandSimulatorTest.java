package dev.sonde.simulators.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.program.InputTemplate;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandSimulatorTest extends CommandFixture {
  @Test
  void valuesArriveInFullAndNoShellReadsThem() throws Exception {
    executable("solve.sh", "printf '%s\\n' \"$@\" >arguments; cat; echo y = $1");
    Attempt attempt = attempt(7);
    var command = List.of("solve.sh", "{x}", "-n={x2};", "{run}", "{study}/*", "$HOME {z}");

    assertThat(y(outcome(simulator(command).run(attempt)))).isEqualTo(0.1 + 0.2);
    assertThat(Files.readAllLines(attempt.folder().resolve("arguments")))
        .containsExactly("0.30000000000000004", "-n=4;", "7", study + "/*", "$HOME {z}");
    var inputs = new ObjectMapper().readTree(attempt.folder().resolve("inputs.json").toFile());
    assertThat(inputs.get("x").doubleValue()).isEqualTo(0.1 + 0.2);
    assertThat(inputs.get("x2").doubleValue()).isEqualTo(4);
  }

  @Test
  void filesAndTemplatesKeepTheirPermissions() throws Exception {
    Files.createDirectories(study.resolve("tools/bin"));
    executable("tools/bin/double", "echo y = $(($1 * 2))");
    files = List.of(study.resolve("tools"));
    templates =
        List.of(new InputTemplate(executable("go.tpl", "tools/bin/double {x2}"), "deck/go.sh"));

    assertThat(y(outcome(simulator(List.of("./deck/go.sh")).run(attempt(1))))).isEqualTo(8);
  }

  @Test
  void aFolderThatHoldsTheRunsIsCopiedWithoutThem() throws Exception {
    files = List.of(study);
    Attempt attempt = attempt(1);

    assertThat(y(outcome(script("echo y 1").run(attempt)))).isEqualTo(1);
    assertThat(attempt.folder().resolve(study.getFileName()).toFile().list())
        .containsExactly("solve.sh");
  }

  @Test
  void aWrittenResultComesBeforeAPrintedOne() throws Exception {
    var simulator = script("echo y = 1; echo '{\"y\": 2}' >outputs.json");

    assertThat(y(outcome(simulator.run(attempt(1))))).isEqualTo(2);
  }

  @Test
  void resultsFromBeforeAreNeverRead() throws Exception {
    files = List.of(Files.writeString(study.resolve("outputs.json"), "{\"y\": 1}"));
    Attempt attempt = attempt(1);
    Files.createDirectories(attempt.folder().resolve(".sonde"));
    Files.writeString(attempt.folder().resolve("outputs.json"), "{\"y\": 2}");
    Files.writeString(attempt.folder().resolve("stdout.txt"), "y = 3\n");
    Files.writeString(attempt.folder().resolve("old.txt"), "y = 4\n");

    assertThat(failed(outcome(script("cat *.txt; true").run(attempt))).reason())
        .startsWith("no value for y");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          echo y = 1; exit 3               | exit status 3
          kill -s SEGV $$                  | SIGSEGV
          kill -s TERM $$                  | SIGTERM
          true                             | no value for y; print a line "y = <number>"
          echo y = 1; echo y = NaN         | output y is not finite: NaN
          echo y = 1; echo {} >outputs.json | no value for y in outputs.json
          echo { >outputs.json             | outputs.json is not valid JSON at line 2
          mkfifo outputs.json              | outputs.json is not a file
          """)
  void aFailureHasItsReasonAndErrorOutput(String body, String reason) throws Exception {
    var failed = failed(outcome(script("echo diverged >&2; " + body).run(attempt(1))));

    assertThat(failed.reason()).contains(reason);
    assertThat(failed.errorOutput()).startsWith("diverged");
  }

  @Test
  void aSignalToEveryProcessAsAtAShutdownIsNotLaidToTheInputs() throws Exception {
    assertThat(outcome(script("kill -s TERM 0").run(attempt(1))))
        .isInstanceOf(Outcome.Vanished.class);
  }

  @Test
  void onlyTheEndOfTheErrorOutputIsKept() throws Exception {
    var failed = failed(outcome(script("seq 100000 >&2; exit 1").run(attempt(1))));

    assertThat(failed.errorOutput()).hasLineCount(20).startsWith("99981\n").endsWith("100000");
  }

  @Test
  void aProgramThatCannotRunFailsTheRun() throws Exception {
    Files.createFile(study.resolve("plain"));

    assertThat(failed(outcome(simulator(List.of("./absent")).run(attempt(1)))).reason())
        .contains("not found");
    assertThat(failed(outcome(simulator(List.of("./plain")).run(attempt(2)))).reason())
        .contains("chmod +x");
  }

  @Test
  void aSimulatorMayClearItsFolder() throws Exception {
    assertThat(y(outcome(script("rm -rf *; echo y = 5").run(attempt(1))))).isEqualTo(5);
    var thorough = script("rm -rf * .sonde; echo '{\"y\": 6}' >outputs.json");
    assertThat(y(outcome(thorough.run(attempt(2))))).isEqualTo(6);
  }

  @Test
  void anAttemptThatCouldNotBePreparedCanBeAskedForAgain() throws Exception {
    Path mesh = study.resolve("mesh");
    files = List.of(mesh);
    CommandSimulator simulator = script("cat mesh");
    Attempt attempt = attempt(1);

    assertThatThrownBy(() -> outcome(simulator.run(attempt)))
        .hasCauseInstanceOf(BadInputException.class)
        .hasMessageContaining("simulator.files");
    Files.writeString(mesh, "y = 9");
    assertThat(y(outcome(simulator.run(attempt)))).isEqualTo(9);
  }

  @Test
  void aTemplateCannotLeaveTheFolder() throws Exception {
    templates = List.of(new InputTemplate(executable("a.tpl", ""), "../a"));

    assertThatThrownBy(() -> outcome(script("true").run(attempt(1))))
        .hasCauseInstanceOf(BadInputException.class);
  }

  @Test
  void runsInFlightHoldNoDescriptorsAndKeepTheirOwnResults() throws Exception {
    var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    Path gate = study.resolve("gate");
    assertThat(new ProcessBuilder("mkfifo", gate.toString()).start().waitFor()).isZero();
    executable("solve.sh", ": <\"$2\"; echo y = $1");
    CommandSimulator simulator = simulator(List.of("./solve.sh", "{run}", "{study}/gate"));
    long before = system.getOpenFileDescriptorCount();

    var futures = new ArrayList<CompletableFuture<Outcome>>();
    for (int run = 0; run < 100; run++) {
      futures.add(simulator.run(attempt(run)));
    }

    assertThat(system.getOpenFileDescriptorCount()).isLessThan(before + 30);
    var opened = Files.newOutputStream(gate);
    try (opened) {
      for (int run = 0; run < 100; run++) {
        assertThat(y(outcome(futures.get(run)))).isEqualTo(run);
      }
    }
  }
}
