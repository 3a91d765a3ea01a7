package demo;

import dev.sonde.api.Emulator;
import dev.sonde.api.Sonde;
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
    Map<String, Emulator> emulators = Sonde.run(STUDY, Path.of("stone.sonde"), inputs -> Map.of("distance", flight(inputs)));

    emulators.forEach((name, emulator) -> System.out.printf("%s %.0f m%n", name, emulator.predict(20, 45).mean()));
  }

  private static double flight(Map<String, Double> inputs) {
    double speed = inputs.getOrDefault("speed", 0.0);
    return speed * speed * Math.sin(2 * Math.toRadians(inputs.getOrDefault("angle", 0.0))) / 9.81;
  }
}
