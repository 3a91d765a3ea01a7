package dev.sonde.benchmarks;

import dev.sonde.model.Limits;
import dev.sonde.model.compute.Seed;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The last runs of a study of 5,000, twice from the same folder: unwatched, and with 50 event
 * streams and a browser.
 */
final class DashboardBenchmark {
  private static final int SLOTS = 32;
  private static final int LAST = 300;
  private static final int STREAMS = 50;

  private static final String UNTIL_DRAWN =
      """
      const began = %s;
      location.hash = '%s';
      while (!document.querySelector('[aria-label="%s"] canvas')) await new Promise(requestAnimationFrame);
      return performance.now() - began;
      """;

  private static final String SORT =
      """
      const began = performance.now();
      document.querySelector('th [data-key=y]').click();
      await new Promise(requestAnimationFrame);
      return performance.now() - began;
      """;

  private DashboardBenchmark() {}

  static void run() throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      SleepingStudy study = new SleepingStudy(folder, SLOTS);
      study.write(Limits.EXACT_POINTS - LAST, run -> 0);
      Launcher.run(folder, "run", "study.conf", "--dir", "alone", "--no-serve");
      new ProcessBuilder("cp", "-r", "alone", "watched")
          .directory(folder.toFile())
          .start()
          .waitFor();
      double alone = finish(study, "alone", port -> {});
      try (BrowserPage page = new BrowserPage()) {
        double watched =
            finish(study, "watched", port -> watch(page, "http://127.0.0.1:%d/".formatted(port)));
        System.out.printf(
            "%d slots: %.1f%% busy alone, %.1f%% watched; ratio %.3f%n",
            SLOTS, 100 * alone, 100 * watched, watched / alone);
      }
    }
  }

  private interface Watcher {
    void watch(int port) throws IOException, InterruptedException;
  }

  private static double finish(SleepingStudy study, String dir, Watcher watcher)
      throws IOException, InterruptedException {
    study.write(
        Limits.EXACT_POINTS, run -> Math.min(40, 5 * SampleStatistics.runTime(new Seed(1), run)));
    int port = Launcher.freePort();
    Process sonde =
        Launcher.start("", study.folder(), "run", "study.conf", "--dir", dir, "--port", "" + port);
    try {
      await(study, sonde, 1);
      watcher.watch(port);
      await(study, sonde, LAST);
      return study.busy();
    } finally {
      sonde.destroyForcibly().waitFor();
    }
  }

  private static void await(SleepingStudy study, Process sonde, int runs)
      throws IOException, InterruptedException {
    while (study.spans().size() < runs && sonde.isAlive()) {
      Thread.sleep(100);
    }
  }

  private static void watch(BrowserPage page, String address)
      throws IOException, InterruptedException {
    HttpClient client = HttpClient.newHttpClient();
    for (int i = 0; i < STREAMS; i++) {
      var unused =
          client.sendAsync(
              HttpRequest.newBuilder(URI.create(address + "api/v1/events")).build(),
              HttpResponse.BodyHandlers.discarding());
    }
    page.open(address);
    System.out.printf(
        "the runs are drawn after %.0f ms%n",
        page.evaluate(UNTIL_DRAWN.formatted(0, "runs", "Points")));
    double[] sorts = new double[20];
    for (int i = 0; i < sorts.length; i++) {
      Thread.sleep(700);
      sorts[i] = page.evaluate(SORT);
    }
    System.out.printf(
        "a sort takes %.0f ms, and %.0f at worst%n",
        SampleStatistics.median(sorts), Arrays.stream(sorts).max().orElseThrow());
    System.out.printf(
        "the emulator is drawn after %.0f ms%n",
        page.evaluate(UNTIL_DRAWN.formatted("performance.now()", "emulator", "Leave one out")));
  }
}
