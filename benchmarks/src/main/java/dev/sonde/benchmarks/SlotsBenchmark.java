package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import java.io.IOException;

/**
 * How busy the slots are by the simulator's own clock, and how much sooner a live study ends than
 * one in batches. Both get the same run times, in the same order.
 */
final class SlotsBenchmark {
  private static final int SLOTS = 8;
  private static final int RUNS = 200;

  private record Measured(double seconds, double busy) {}

  private SlotsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Measured live = study("goal.type=emulate");
    Measured batch = study("goal.batch=" + SLOTS);
    System.out.printf("%d runs on %d slots, log-normal times (median 1 s, sigma 1)%n", RUNS, SLOTS);
    System.out.printf("live       %.1f%% busy, %.1f s%n", 100 * live.busy, live.seconds);
    System.out.printf("batch = %d  %.1f%% busy, %.1f s%n", SLOTS, 100 * batch.busy, batch.seconds);
    System.out.printf("live ends %.2f times sooner%n", batch.seconds / live.seconds);
  }

  private static Measured study(String override) throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      SleepingStudy study = new SleepingStudy(scratch.path(), SLOTS);
      study.write(RUNS, run -> SampleStatistics.runTime(new Seed(1), run));
      double seconds = Launcher.run(scratch.path(), "run", "study.conf", "--set", override);
      return new Measured(seconds, study.busy());
    }
  }
}
