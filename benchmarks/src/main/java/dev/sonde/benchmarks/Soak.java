package dev.sonde.benchmarks;

import dev.sonde.benchmarks.SoakMishaps.Kind;
import dev.sonde.model.compute.Seed;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Inflicts mishaps on a cluster at random moments of a study, and holds its journal against the
 * simulator's own formula and log.
 *
 * @param stops how often the coordinator ended by itself before the study was done
 * @param wrong results that are not the formula's at their journalled inputs, or that no simulation
 *     of that run gave
 * @param lost simulations that ended and were not killed, but whose result is not in the journal
 * @param repeated simulations that were not killed, and yet were made in vain
 */
record Soak(
    int succeeded,
    Map<Kind, Integer> mishaps,
    int simulationsKilled,
    int stops,
    long wrong,
    long lost,
    long repeated) {
  /**
   * Each simulation's stamp is its own, so a result can be traced to the one that gave it. It
   * sleeps in slices, so that it has work left after a suspend.
   */
  private static final String SIMULATOR =
      """
      stamp=$(od -An -N4 -tu4 /dev/urandom | tr -d ' ')
      echo "$2 $stamp $PPID" >> "$1/starts"
      for slice in 1 2 3; do sleep "0.$(($2 * 7919 % 3 + 1))"; done
      awk -v a="$3" -v b="$4" 'BEGIN { printf "y %.17g\\n", sin(5 * a) + b }'
      echo "stamp $stamp"
      echo "$2 $stamp" >> "$1/ends"
      """;

  private static final String STUDY =
      """
      name = soak, inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }], outputs = [{ name = stamp }, { name = y }]
      simulator { command = ["sh", "{study}/soak.sh", "%s", "{run}", "{a}", "{b}"], slots = 1, timeout = %d s }
      goal.criterion = space-filling, emulator { length-scales = [0.1, 0.1], nugget = 0.1 }, budget.runs = %d
      """;

  /** They come in this order, again and again. */
  static final List<Kind> CYCLE =
      List.of(
          Kind.KILL_COORDINATOR,
          Kind.KILL_WORKER,
          Kind.RESTORE_JOURNAL,
          Kind.SUSPEND,
          Kind.KILL_COORDINATOR,
          Kind.POWER_CUT,
          Kind.UNREADABLE_RUNS,
          Kind.KILL_WORKER,
          Kind.LOSE_JOURNAL,
          Kind.KILL_COORDINATOR);

  /** Without the optimising compiler, the Vector API is far slower than plain loops. */
  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-Dsonde.portable=true");

  static void run() throws IOException, InterruptedException {
    System.out.println(of(1000, 40, new Seed(1)));
  }

  static Soak of(int runs, int count, Seed seed) throws IOException, InterruptedException {
    UniformRandomProvider rng = seed.rng();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Files.writeString(scratch.path().resolve("soak.sh"), SIMULATOR);
      Files.writeString(
          scratch.path().resolve("study.conf"),
          STUDY.formatted(scratch.path(), SoakMishaps.TIMEOUT.toSeconds(), runs));
      try (LocalCluster cluster = new LocalCluster(scratch.path(), QUICK_START, 3, 3)) {
        SoakMishaps mishaps = new SoakMishaps(scratch.path(), cluster);
        Map<Kind, Integer> counts = new TreeMap<>();
        int stops = 0;
        for (int i = 0; i < count && cluster.log("ends").size() < 0.95 * runs; i++) {
          // A mishap waits for a run to start after the last, so the coordinator is always up for
          // it.
          int started = cluster.log("starts").size();
          while (cluster.log("ends").size() < 0.7 * runs * (i + 0.5) / count
              || !hasStartedNewRun(cluster, started)) {
            if (!cluster.process(0).isAlive()) {
              stops++;
              cluster.start(0);
            }
            Thread.sleep(20);
          }
          Thread.sleep(rng.nextInt(500));
          Kind kind = CYCLE.get(i % CYCLE.size());
          mishaps.inflict(kind, 1 + rng.nextInt(2));
          counts.merge(kind, 1, Integer::sum);
        }
        return audit(cluster.runs(), cluster, mishaps.killedProcesses(), counts, stops);
      }
    }
  }

  /** Whether a later line of the log is of a higher run than all of the first so many. */
  private static boolean hasStartedNewRun(LocalCluster cluster, int lines) throws IOException {
    List<Integer> numbers =
        cluster.log("starts").stream().map(line -> Integer.valueOf(line[0])).toList();
    int highest = numbers.stream().limit(lines).max(Integer::compare).orElse(0);
    return numbers.stream().anyMatch(number -> number > highest);
  }

  private static Soak audit(
      List<Run> runs,
      LocalCluster cluster,
      Set<String> killedProcesses,
      Map<Kind, Integer> counts,
      int stops)
      throws IOException {
    List<Run> successes =
        runs.stream().filter(run -> run.status() == Run.Status.SUCCEEDED).toList();
    Set<String> journalled = successes.stream().map(Soak::simulation).collect(Collectors.toSet());
    Set<String> ended =
        cluster.log("ends").stream()
            .map(line -> String.join(" ", line))
            .collect(Collectors.toSet());
    List<String[]> starts = cluster.log("starts");
    Set<String> killed =
        starts.stream()
            .filter(line -> killedProcesses.contains(line[2]))
            .map(line -> line[0] + " " + line[1])
            .collect(Collectors.toSet());
    Predicate<String> wasted =
        simulation -> !journalled.contains(simulation) && !killed.contains(simulation);
    return new Soak(
        successes.size(),
        counts,
        killed.size(),
        stops,
        successes.stream()
            .filter(run -> !ended.contains(simulation(run)) || !followsFormula(run))
            .count(),
        ended.stream().filter(wasted).count(),
        starts.stream().map(line -> line[0] + " " + line[1]).filter(wasted).count());
  }

  /** As the simulator's log names it. */
  private static String simulation(Run run) {
    return run.number() + " " + Math.round(run.outputs().getOrDefault("stamp", 0.0));
  }

  private static boolean followsFormula(Run run) {
    double expected =
        Math.sin(5 * run.inputs().getOrDefault("a", Double.NaN))
            + run.inputs().getOrDefault("b", Double.NaN);
    return Math.abs(run.outputs().getOrDefault("y", Double.NaN) - expected) < 1e-12;
  }
}
