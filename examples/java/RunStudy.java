package demo;

import dev.sonde.api.Sonde;
import dev.sonde.api.StudyResult;
import java.nio.file.Path;
import java.util.Map;

/** A study whose simulator is a lambda: how far a stone flies. */
public final class RunStudy {
  private static final String STUDY =
      """
      name = stone
      inputs = [{ name = speed, range = [5, 30] }, { name = angle, range = [10, 80] }]
      outputs = [{ name = distance }]
      simulator.slots = 2
      budget.runs = 20
      """;

  private RunStudy() {}

  public static void main(String[] arguments) throws InterruptedException {
    StudyResult result = Sonde.run(STUDY, Path.of("stone.sonde"), inputs -> Map.of("distance", flight(inputs)));

    System.out.println(result.summary());
    System.out.printf("distance %.0f m%n", result.emulator("distance").predict(20, 45).mean());
  }

  private static double flight(Map<String, Double> inputs) {
    double speed = inputs.getOrDefault("speed", 0.0);
    return speed * speed * Math.sin(2 * Math.toRadians(inputs.getOrDefault("angle", 0.0))) / 9.81;
  }
}
