package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How busy the slots stay while two results a second are told over HTTP, beside the same study left
 * alone.
 */
final class TellsBenchmark {
  private static final int SLOTS = 8;
  private static final int RUNS = 240;
  private static final Duration BETWEEN_TELLS = Duration.ofMillis(500);

  private TellsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    System.out.printf("%d runs of 2 s on %d slots%n", RUNS, SLOTS);
    study(false);
    study(true);
  }

  private static void study(boolean telling) throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      SleepingStudy study = new SleepingStudy(scratch.path(), SLOTS);
      study.write(RUNS, run -> 2);
      int port = Launcher.freePort();
      Process sonde = Launcher.start("", scratch.path(), "run", "study.conf", "--port", "" + port);
      try {
        while (study.spans().isEmpty() && sonde.isAlive()) {
          Thread.sleep(100);
        }
        List<Double> waits = telling ? tellUntilTheLastLaunch(study, port) : List.of();
        if (sonde.waitFor() != 0) {
          throw new IOException(Files.readString(scratch.path().resolve("err.txt")));
        }
        System.out.printf(
            "%-6s %.1f%% busy%s%n",
            telling ? "told" : "alone",
            100 * study.busy(),
            telling
                ? "; %d tells, median %.0f ms"
                    .formatted(waits.size(), waits.stream().sorted().toList().get(waits.size() / 2))
                : "");
      } finally {
        sonde.destroyForcibly().waitFor();
      }
    }
  }

  /** Returns the milliseconds that each tell took. */
  private static List<Double> tellUntilTheLastLaunch(SleepingStudy study, int port)
      throws IOException, InterruptedException {
    String token = Files.readString(study.folder().resolve("sleeper.sonde/token")).strip();
    HttpClient client = HttpClient.newHttpClient();
    UniformRandomProvider rng = new Seed(1).rng();
    List<Double> waits = new ArrayList<>();
    for (long due = System.nanoTime();
        study.spans().size() < RUNS - SLOTS;
        due += BETWEEN_TELLS.toNanos()) {
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      double[] x = rng.doubles(3).toArray();
      String body =
          """
          {"runs": [{"inputs": {"a": %s, "b": %s, "c": %s}, "outputs": {"y": %s}}]}
          """
              .formatted(x[0], x[1], x[2], SleepingStudy.output(x[0], x[1], x[2]));
      long began = System.nanoTime();
      HttpResponse<String> reply =
          client.send(
              HttpRequest.newBuilder(URI.create("http://127.0.0.1:%d/api/v1/tell".formatted(port)))
                  .header("Authorization", "Bearer " + token)
                  .header("Content-Type", "application/json")
                  .POST(HttpRequest.BodyPublishers.ofString(body))
                  .build(),
              HttpResponse.BodyHandlers.ofString());
      if (reply.statusCode() != 200) {
        throw new IOException(reply.body());
      }
      waits.add((System.nanoTime() - began) / 1e6);
    }
    return waits;
  }
}
