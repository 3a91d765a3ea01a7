package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import java.io.IOException;
import java.util.function.IntToDoubleFunction;

/**
 * How busy the slots are by the simulator's own clock, and how much sooner a live study ends than
 * one in batches. Both get the same run times, in the same order.
 */
final class SlotsBenchmark {
  private static final int SLOTS = 8;
  private static final int RUNS = 200;

  private record Measured(double seconds, double busy, double busyAtFirst) {}

  private SlotsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Measured live = study(false, "goal.type=emulate");
    Measured early = study(true, "budget.initial=16");
    Measured batch = study(false, "goal.batch=" + SLOTS);
    System.out.printf("%d runs on %d slots, log-normal times (median 1 s, sigma 1)%n", RUNS, SLOTS);
    System.out.printf(
        "live       %.1f%% busy, %.1f%% in the first 5 s, %.1f s%n",
        100 * live.busy, 100 * live.busyAtFirst, live.seconds);
    System.out.printf(
        "2 inputs, opening with 16: %.1f%% busy, %.1f%% in the first 5 s%n",
        100 * early.busy, 100 * early.busyAtFirst);
    System.out.printf("batch = %d  %.1f%% busy, %.1f s%n", SLOTS, 100 * batch.busy, batch.seconds);
    System.out.printf("live ends %.2f times sooner%n", batch.seconds / live.seconds);
  }

  private static Measured study(boolean twoInputs, String override)
      throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      SleepingStudy study = new SleepingStudy(scratch.path(), SLOTS);
      IntToDoubleFunction times = run -> SampleStatistics.runTime(new Seed(1), run);
      if (twoInputs) {
        study.writeWithTwoInputs(RUNS, times);
      } else {
        study.write(RUNS, times);
      }
      double seconds = Launcher.run(scratch.path(), "run", "study.conf", "--set", override);
      return new Measured(seconds, study.busy(), study.busy(5));
    }
  }
}
