package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.config.table.Table;
import dev.sonde.store.Journal;
import dev.sonde.store.StudyFolder;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ClusterTest {
  /** Of a run or a chain. Akka may log "Upstream failed" when the coordinator exits first. */
  private static final String FAILURE = "(?<!Upstream) failed";

  @TempDir Path scratch;

  @Test
  @Tag("system")
  void twoWorkersThatComeFirstMakeTheRunsAndTheChainsFromFilesThatTheyAreSent() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            "budget.runs = 24, goal { type = history-match, targets = [{ output = y, value = 1, sd = 0.05 }] }")) {
      nodes.worker("first");
      nodes.start(
          "second",
          List.of(),
          "worker",
          "--join",
          nodes.address.replace("127.0.0.1", "localhost"),
          "--credentials",
          nodes.credentials,
          "--slots",
          2,
          "--dir",
          scratch.resolve("second"),
          "--listen",
          "127.0.0.1:0",
          "--advertise",
          "localhost");
      nodes.awaitSaying("first", "Waiting for the coordinator");
      nodes.coordinator();
      nodes.awaitSimulations("start", 4);
      Files.delete(scratch.resolve("scale.txt"));
      Files.delete(nodes.study.resolveSibling("model.sh"));
      nodes.openGate();

      for (String name : List.of("coordinator", "first", "second")) {
        nodes.expectExit(name, 0);
      }
      Table runs = nodes.runs(24);
      assertThat(IntStream.range(0, 24).mapToObj(i -> runs.text(i, "worker")).distinct())
          .hasSize(2);
      assertThat(nodes.simulations("end")).hasSize(24).doesNotHaveDuplicates();
      String logs = "";
      for (String name : List.of("first", "second")) {
        String log = Files.readString(scratch.resolve(name).resolve("sonde.log"));
        assertThat(log).contains("has settled").doesNotContainPattern(FAILURE);
        logs += log;
      }
      assertThat(logs).contains("chain answer", "chain fit-0", "chain fit-1");
      // 2a + b² is within 0.15 of 1 on 0.1403 of the square.
      assertThat(sonde("status", nodes.dir, "--json").json().at("/nroy_fraction").asDouble())
          .isCloseTo(0.1403, within(0.01));
    }
  }

  @Test
  @Tag("system")
  void aWorkerFindsAJumpAndAFloorAndTheCoordinatorPredictsByThem() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            """
            budget { runs = 40, initial = 28 }
            emulator.inference = map
            simulator.command = [awk, "BEGIN { a = ARGV[1]; b = ARGV[2]; print \\"y\\", sin(2 * b) + 3 * (a > 0.5); z = a - b * b; print \\"z\\", (z > 0 ? z : 0) }", "{a}", "{b}"]
            """)) {
      nodes.coordinator();
      nodes.worker("only");

      nodes.expectExit("coordinator", 0);
      nodes.expectExit("only", 0);
      assertThat(Files.readString(scratch.resolve("only/sonde.log")))
          .contains("chain fit-0", "chain fit-1")
          .doesNotContainPattern(FAILURE);
      assertThat(sonde("status", nodes.dir).expect(0).out())
          .contains("y: it jumps between 2 regimes", "z: it has a floor at 0");
      Table predicted =
          sonde(
                  "predict",
                  nodes.dir,
                  Files.writeString(scratch.resolve("at.csv"), "a,b\n0.2,0.8\n0.8,0.4\n"))
              .table(scratch);
      assertThat(predicted.numbers("y_mean"))
          .containsExactly(new double[] {Math.sin(1.6), Math.sin(0.8) + 3}, within(0.01));
      assertThat(predicted.numbers("z_mean")).containsExactly(new double[] {0, 0.64}, within(0.01));
    }
  }

  private void runWithTheAnswerOnAWorker(Nodes nodes) throws Exception {
    nodes.coordinator();
    // The two fits may take all the cores of one worker.
    nodes.worker("first");
    nodes.worker("second");
    nodes.awaitSimulations("start", 4);
    nodes.openGate();

    nodes.expectExit("coordinator", 0);
    assertThat(
            Files.readString(scratch.resolve("first/sonde.log"))
                + Files.readString(scratch.resolve("second/sonde.log")))
        .contains("chain answer")
        .doesNotContainPattern(FAILURE);
  }

  @Test
  @Tag("system")
  void aWorkerDrawsAnOptimisationsAnswer() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            "budget.runs = 18, goal { type = optimise, minimise = y, constraints = [{ output = z, lower = 0.2 }] }")) {
      runWithTheAnswerOnAWorker(nodes);
      Table runs = sonde("export", nodes.dir, "runs").table(scratch);
      double least =
          IntStream.range(0, runs.rowCount())
              .filter(i -> runs.numbers("z")[i] >= 0.2)
              .mapToDouble(i -> runs.numbers("y")[i])
              .min()
              .orElseThrow();
      assertThat(sonde("status", nodes.dir, "--json").json().at("/best/y").asDouble())
          .isEqualTo(least);
    }
  }

  @Test
  @Tag("system")
  void aWorkerSamplesAFailureProbability() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            "budget.runs = 16, goal { type = reliability, failure = [{ output = y, below = 0.04 }] }")) {
      runWithTheAnswerOnAWorker(nodes);
      // The area where 2a + b² is under t is t^1.5 / 3.
      assertThat(sonde("status", nodes.dir, "--json").json().at("/failure_probability").asDouble())
          .isCloseTo(0.008 / 3, withinPercentage(20));
    }
  }

  @Test
  @Tag("system")
  void aWorkerKeepsACalibrationsChains() throws Exception {
    Path measured = Files.writeString(scratch.resolve("measured.csv"), "b,y\n0.2,0.64\n0.7,1.09\n");
    try (Nodes nodes =
        new Nodes(
            scratch,
            "budget.runs = 14, emulator.inference = map, goal { type = calibrate, parameters = [a], observations = \"%s\", noise.y = 0.02, effective-draws = 200 }"
                .formatted(measured))) {
      runWithTheAnswerOnAWorker(nodes);
      // y = 2a + b², so a is 0.3 ± 0.02 / (2√2).
      Table summary = sonde("export", nodes.dir, "summary").table(scratch);
      assertThat(summary.numbers("mean")[0]).isCloseTo(0.3, within(0.002));
      assertThat(summary.numbers("sd")[0]).isCloseTo(0.00707, within(0.001));
    }
  }

  @Test
  @Tag("system")
  void aWorkerFindsWhatLiesAboveTheStudyFileAndWhatATemplateOrAShellLineNames() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            """
            budget.runs = 3
            simulator.command = ["../bin/model", "cat '{study}/../power.txt' '{study}/../my z.txt'"]
            simulator.templates = [{ from = ../deck.tpl, to = deck.in }]
            """)) {
      Files.writeString(scratch.resolve("power.txt"), "2\n");
      Files.writeString(scratch.resolve("my z.txt"), "7\n");
      Files.writeString(scratch.resolve("slope.txt"), "2\n");
      Files.writeString(
          scratch.resolve("deck.tpl"), "a={a} b={b} slope=$(cat \"{study}/../slope.txt\")\n");
      Files.setPosixFilePermissions(
          Files.writeString(
              Files.createDirectory(scratch.resolve("bin")).resolve("model"),
              """
              #!/bin/sh
              set -e
              . ./deck.in
              sh -c "$1" > read.txt
              echo $slope $a $b $(cat read.txt) | awk '{ print "y", $1 * $2 + $3 ^ $4; print "z", $5 }'
              """),
          PosixFilePermissions.fromString("rwx------"));
      nodes.coordinator();
      nodes.worker("only");

      nodes.expectExit("coordinator", 0);
      assertThat(nodes.runs(3).numbers("z")).containsOnly(7);
    }
  }

  @Test
  @Tag("system")
  void aWorkerRefusesAFolderThatItCannotMakeAndLeavesAtOnceWhenItHasNoRuns() throws Exception {
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 4")) {
      assertThat(
              sonde(
                      "worker",
                      "--join",
                      nodes.address,
                      "--credentials",
                      nodes.credentials,
                      "--dir",
                      nodes.study)
                  .expect(2)
                  .err())
          .contains("study.conf", "it is a file", "--dir")
          .doesNotContain("Exception");

      Process idle = nodes.worker("idle");
      nodes.awaitSaying("idle", "Waiting for the coordinator");
      idle.destroy();
      nodes.expectExit("idle", 0);
      assertThat(nodes.said("idle")).contains("It has no runs").doesNotContain("waits for the 0");
    }
  }

  @Test
  @Tag("system")
  void killingTheCoordinatorAndThenTheWorkerRepeatsNoSimulation() throws Exception {
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 6")) {
      nodes.coordinator();
      nodes.worker("only");
      nodes.awaitSimulations("start", 2);

      nodes.kill("coordinator");
      assertThat(Cli.run(nodes.study, nodes.dir, "simulator.slots=1").expect(2).err())
          .contains("Workers have 2 runs", "--listen");
      nodes.kill("only");
      nodes.openGate();
      nodes.awaitSimulations("end", 2);
      nodes.coordinator();
      nodes.worker("only");

      nodes.expectExit("coordinator", 0);
      assertThat(nodes.runs(6).numbers("attempts")).containsOnly(1);
      assertThat(nodes.simulations("start")).hasSize(6);
    }
  }

  @Test
  @Tag("system")
  void theRunsOfAWorkerThatStaysAwayGoToAnotherAndTheFirstInterruptLetsThoseFinish()
      throws Exception {
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 4, simulator.grace = 1 second")) {
      nodes.coordinator();
      nodes.worker("lost");
      nodes.awaitSimulations("start", 2);
      nodes.kill("lost");
      nodes.awaitSaying("coordinator", "has no result from");
      Process next = nodes.worker("next");
      nodes.awaitSimulations("start", 4);

      next.destroy();
      nodes.awaitSaying("next", "waits for the 2");
      nodes.openGate();
      nodes.expectExit("next", 0);
      assertThat(sonde("status", nodes.dir, "--json").json().at("/runs/succeeded").asInt())
          .isEqualTo(2);

      nodes.worker("lost");
      nodes.expectExit("coordinator", 0);
      assertThat(nodes.runs(4).numbers("attempts")).containsExactly(2, 2, 1, 1);
    }
  }

  @Test
  @Tag("system")
  void aWorkerWhosePortIsTakenWhileItWaitsKeepsItsResultsAndJoinsLater() throws Exception {
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 2")) {
      int port = Nodes.freePort();
      nodes.coordinator();
      nodes.start(
          "only",
          List.of(),
          "worker",
          "--join",
          nodes.address,
          "--credentials",
          nodes.credentials,
          "--slots",
          2,
          "--dir",
          scratch.resolve("only"),
          "--listen",
          "127.0.0.1:" + port);
      nodes.awaitSimulations("start", 2);
      nodes.kill("coordinator");
      nodes.openGate();
      nodes.awaitSaying("only", "Lost the coordinator");

      try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        nodes.coordinator();
        nodes.awaitSaying("only", "cannot listen on 127.0.0.1:" + taken.getLocalPort());
      }

      nodes.expectExit("coordinator", 0);
      nodes.expectExit("only", 0);
      assertThat(nodes.runs(2).numbers("attempts")).containsOnly(1);
    }
  }

  @Test
  @Tag("system")
  void aLargeFieldComesBackInPiecesAndStopEndsWhatIsOutOnAWorker() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch, "budget.runs = 9, outputs = [{ name = f, field = true, file = f.txt }]")) {
      Files.writeString(
          nodes.study.resolveSibling("model.sh"),
          """
          #!/bin/sh
          echo "start $2" >> "$1/simulations"
          while [ "$2" -gt 2 ] && [ ! -e "$1/open" ]; do sleep 0.1; done
          awk -v run="$2" 'BEGIN { for (c = 0; c < 200000; c++) print run * c }' > f.txt
          echo "end $2" >> "$1/simulations"
          """);
      nodes.coordinator();
      nodes.worker("only");
      nodes.awaitSimulations("start", 4);

      sonde("stop", nodes.dir).expect(0);

      nodes.expectExit("only", 0);
      nodes.openGate();
      assertThat(sonde("status", nodes.dir, "--json").json().at("/runs/cancelled").asInt())
          .isEqualTo(2);
      try (Journal journal = StudyFolder.existing(nodes.dir).readJournal()) {
        assertThat(
                Arrays.equals(
                    journal.field(2, "f").orElseThrow(),
                    IntStream.range(0, 200_000).mapToDouble(c -> 2 * c).toArray()))
            .isTrue();
      }
      assertThat(nodes.simulations("end")).containsExactlyInAnyOrder("1", "2");
    }
  }

  @Test
  @Tag("system")
  void aWorkerWithAnotherClustersCertificateOrNoneGetsNoWork() throws Exception {
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 4")) {
      Path other = scratch.resolve("other");
      sonde("cluster", "init", other).expect(0);
      nodes.coordinator();

      nodes.start(
          "stranger",
          List.of(),
          "worker",
          "--join",
          nodes.address,
          "--credentials",
          other,
          "--dir",
          scratch.resolve("stranger"));

      nodes.expectExit("stranger", 2);
      assertThat(nodes.said("stranger")).contains("is not of the cluster in");
      assertThat(sonde("worker", "--join", nodes.address).expect(2).err())
          .contains("--credentials");
      assertThat(sonde("run", nodes.study, "--listen", nodes.address).expect(2).err())
          .contains("--credentials");
      assertThat(sonde("run", nodes.study).expect(2).err()).contains("slots is 0");
      assertThat(sonde("cluster", "init", other).expect(2).err()).contains("already");
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(other.resolve("cluster.key"))))
          .isEqualTo("rw-------");
      Files.setPosixFilePermissions(
          other.resolve("cluster.key"), PosixFilePermissions.fromString("rw-r-----"));
      assertThat(sonde("worker", "--join", nodes.address, "--credentials", other).expect(2).err())
          .contains("chmod 600");
      assertThat(nodes.simulations("start")).isEmpty();
    }
  }
}
