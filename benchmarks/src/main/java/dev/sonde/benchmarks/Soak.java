package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Kills nodes at random moments of a study, and holds its journal against the simulator's own log.
 * The first third of the kills are of the coordinator alone. Every third kill of a worker takes its
 * simulations too, as a power cut would.
 *
 * @param lost simulations that ended and were not killed, but whose result is not in the journal
 * @param foreign results in the journal that no simulation of that run gave
 * @param repeated simulations that started again although none of that run had been killed
 */
record Soak(
    int succeeded,
    int coordinatorKills,
    int workerKills,
    int simulationsKilled,
    long lost,
    long foreign,
    long repeated) {
  /** Each simulation's stamp is its own, so a result can be traced to the one that gave it. */
  private static final String SIMULATOR =
      """
      stamp=$(od -An -N4 -tu4 /dev/urandom | tr -d ' ')
      echo "$2 $stamp $PPID" >> "$1/starts"
      sleep "0.$(($2 * 7919 % 9 + 1))"
      echo "stamp $stamp"
      echo "$2 $stamp" >> "$1/ends"
      """;

  private static final String STUDY =
      """
      name = soak, inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }], outputs = [{ name = stamp }]
      simulator { command = ["sh", "{study}/soak.sh", "%s", "{run}"], slots = 1 }
      goal.criterion = space-filling, emulator { length-scales = [0.1, 0.1], nugget = 0.1 }, budget.runs = %d
      """;

  /** Without the optimising compiler, the Vector API is far slower than plain loops. */
  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-Dsonde.portable=true");

  static void run() throws IOException, InterruptedException {
    System.out.println(of(1000, 100, new Seed(1)));
  }

  static Soak of(int runs, int kills, Seed seed) throws IOException, InterruptedException {
    UniformRandomProvider rng = seed.rng();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Files.writeString(scratch.path().resolve("soak.sh"), SIMULATOR);
      Files.writeString(
          scratch.path().resolve("study.conf"), STUDY.formatted(scratch.path(), runs));
      try (LocalCluster fleet = new LocalCluster(scratch.path(), QUICK_START, 3, 3)) {
        Set<String> killed = new HashSet<>();
        int[] counts = new int[2];
        for (int kill = 0; kill < kills; kill++) {
          while (fleet.log("ends").size() < (0.8 * runs) * (kill + 0.5) / kills
              && fleet.process(0).isAlive()) {
            Thread.sleep(20);
          }
          Thread.sleep(rng.nextInt(800));
          int node = kill < kills / 3 ? 0 : rng.nextInt(3);
          List<ProcessHandle> simulations =
              node > 0 && counts[1] % 3 == 0
                  ? fleet.process(node).descendants().toList()
                  : List.of();
          counts[node == 0 ? 0 : 1]++;
          fleet.process(node).destroyForcibly().waitFor();
          simulations.stream()
              .filter(ProcessHandle::destroyForcibly)
              .forEach(process -> killed.add("" + process.pid()));
          fleet.start(node);
        }
        return audit(fleet.runs(), fleet, killed, counts);
      }
    }
  }

  private static Soak audit(
      List<Run> runs, LocalCluster fleet, Set<String> killedWrappers, int[] counts)
      throws IOException {
    Set<String> journalled =
        runs.stream()
            .filter(run -> run.status() == Run.Status.SUCCEEDED)
            .map(run -> run.number() + " " + Math.round(run.outputs().getOrDefault("stamp", 0.0)))
            .collect(Collectors.toSet());
    Set<String> ended =
        fleet.log("ends").stream().map(line -> String.join(" ", line)).collect(Collectors.toSet());
    List<String[]> starts = fleet.log("starts");
    Set<String> killed =
        starts.stream()
            .filter(line -> killedWrappers.contains(line[2]))
            .map(line -> line[0] + " " + line[1])
            .collect(Collectors.toSet());
    return new Soak(
        journalled.size(),
        counts[0],
        counts[1],
        killed.size(),
        ended.stream()
            .filter(result -> !journalled.contains(result) && !killed.contains(result))
            .count(),
        journalled.stream().filter(result -> !ended.contains(result)).count(),
        starts.stream()
            .map(line -> line[0] + " " + line[1])
            .filter(start -> !journalled.contains(start) && !killed.contains(start))
            .count());
  }
}
