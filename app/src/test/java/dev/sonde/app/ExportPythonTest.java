package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The exported module, in Python itself, beside {@code predict}. */
class ExportPythonTest {
  private static final String MAP = "--set=emulator.inference=map ";
  private static final String SMOOTH = MAP + "--set=emulator.structure=smooth ";

  @TempDir Path scratch;

  /** {@code shows} is in the module's data only if the fit is of the kind that is meant. */
  private record Kind(
      String shows, int runs, String options, ToDoubleBiFunction<double[], Random> y) {
    @Override
    public String toString() {
      return shows;
    }
  }

  static Stream<Kind> kinds() {
    ToDoubleBiFunction<double[], Random> wavy =
        (x, rng) -> 2 + Math.sin(9 * x[0]) * Math.abs(x[1] - 0.3) + x[2];
    return Stream.of(
            Stream.of(
                    "matern32",
                    "matern52",
                    "matern72",
                    "exponential",
                    "gaussian",
                    "power-exponential")
                .map(
                    kernel ->
                        new Kind(kernel, 30, SMOOTH + "--set=emulator.kernel=" + kernel, wavy)),
            Stream.of(
                new Kind("\"weight\": 0.", 25, "", wavy),
                new Kind("\"factor\": None", 320, SMOOTH + "--set=emulator.kernel=matern32", wavy),
                new Kind(
                    "\"sqrt\"",
                    30,
                    SMOOTH
                        + "--set=emulator.transform=sqrt --set=emulator.trend=quadratic --set=outputs.y.bounds=[0,3.6]",
                    wavy),
                new Kind(
                    "\"log\": True",
                    30,
                    SMOOTH
                        + "--set=emulator.transform=log --set=inputs.a.scale=log --set=outputs.y.bounds=[1.4,inf]",
                    wavy),
                new Kind(
                    "\"jump\"",
                    70,
                    MAP,
                    (x, rng) -> Math.sin(3 * x[0]) + x[2] + (x[0] + x[1] > 1 ? 5 : 0)),
                new Kind(
                    "\"greatest\"",
                    70,
                    MAP,
                    (x, rng) -> Math.max(Math.sin(4 * x[0]) + x[2], 3 * x[1] * x[1])),
                new Kind(
                    "\"censored\": True",
                    50,
                    MAP,
                    (x, rng) -> Math.max(0, Math.sin(5 * x[0]) + x[1] * x[2] - 0.4)),
                new Kind("\"ridge\"", 50, MAP, (x, rng) -> Math.sin(7 * (x[0] + x[1] - x[2]))),
                new Kind(
                    "\"local\"",
                    120,
                    MAP,
                    (x, rng) ->
                        x[0]
                            + Math.sin(2 * x[1])
                            + 2 / (1 + 150 * (Math.pow(x[0] - 0.4, 2) + Math.pow(x[1] - 0.6, 2)))),
                new Kind(
                    "\"log_variance\"",
                    200,
                    MAP + "--stochastic --set=outputs.y.bounds=[0,inf]",
                    (x, rng) -> Math.abs(3 * x[0] + (0.05 + 2 * x[1] * x[1]) * rng.nextGaussian())),
                new Kind(
                    "\"category\"",
                    40,
                    SMOOTH + "--inputs=a,b,c,kind",
                    (x, rng) -> Math.sin(9 * x[0]) * (1 + x[3]) + x[1]),
                new Kind(
                    "\"slope_variances\"",
                    45,
                    SMOOTH + "--inputs=a,b,c,kind --fidelity=kind",
                    (x, rng) -> Math.sin(9 * x[0]) + x[1] * x[3])))
        .flatMap(kinds -> kinds);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void itGivesTheMeansAndSdsOfPredict(Kind kind) throws IOException, InterruptedException {
    compare(kind, "y");
  }

  @Test
  @Tag("slow")
  void alsoOfManyRuns() throws IOException, InterruptedException {
    compare(
        new Kind(
            "\"neighbours\"",
            3_200,
            SMOOTH + "--inputs=a,b,c,kind",
            (x, rng) -> Math.sin(9 * x[0]) * x[1] + x[3] + 0.01 * rng.nextGaussian()),
        "y");
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "sqrt", "log"})
  void alsoOfAField(String transform) throws IOException, InterruptedException {
    StringBuilder cells = new StringBuilder("hole,flat,p,q,r\n");
    for (double[] x : points(25, new Random(1))) {
      cells.append("NA,3,%s,%s,%s\n".formatted(2 + Math.sin(9 * x[0]), 1 + x[1], 1 + x[0] * x[2]));
    }
    Path field = Files.writeString(scratch.resolve("field.csv"), cells);
    compare(
        new Kind(
            "\"modes\"",
            25,
            SMOOTH + "--set=emulator.transform=" + transform + " --field=h=" + field,
            (x, rng) -> 1),
        "h");
  }

  @Test
  void namesStayText() throws IOException, InterruptedException {
    String name = "a\\\"\"\"+exit(3)#\u00e9\ud83d\ude00";
    Path runs =
        Files.writeString(
            scratch.resolve("runs.csv"),
            "\"" + name.replace("\"", "\"\"") + "\",y'\n0.5,1\n1.5,2\n4,3\n");
    Cli.sonde("fit", runs, "--dir", scratch.resolve("fit")).expect(0);
    Files.writeString(
        scratch.resolve("emulator.py"),
        Cli.sonde("export", scratch.resolve("fit"), "python").expect(0).out());
    Files.writeString(scratch.resolve("name"), name);

    assertThat(
            Needs.python(
                scratch,
                "numpy",
                """
        import emulator
        name = open("name", encoding="utf-8").read()
        print(emulator.INPUTS == [name], emulator.OUTPUTS, emulator.predict({name: [[1.5]]})["y'"].round(), emulator.predict({name: []}))
        """))
        .startsWith("True [\"y'\"] [[2.]] {\"y'\": array([]");
  }

  /**
   * To 1e-8 of the spread. A very smooth fit is so ill-conditioned that the rounding of predict
   * itself is more; moving the points by 1e-14 measures that.
   */
  private void compare(Kind kind, String output) throws IOException, InterruptedException {
    Path dir = scratch.resolve("fit");
    String options =
        kind.options.contains("--inputs") ? kind.options : kind.options + " --inputs=a,b,c";
    Cli.sonde(
            Stream.concat(
                    Stream.of("fit", table("runs.csv", kind, kind.runs, 1, 0), "--dir", dir),
                    Arrays.stream(options.strip().split(" +", -1)))
                .toArray())
        .expect(0);
    Path points = table("points.csv", kind, 300, 2, 0);
    Path nudged = table("nudged.csv", kind, 300, 2, 1e-14);
    String module = Cli.sonde("export", dir, "python").expect(0).out();
    assertThat(module.substring(module.indexOf("_STUDY.update")).contains(kind.shows))
        .as("the fit has " + kind.shows)
        .isTrue();
    Files.writeString(scratch.resolve("emulator.py"), module);
    for (String stat : List.of("mean", "sd")) {
      Files.writeString(
          scratch.resolve(stat + ".csv"),
          Cli.sonde("predict", dir, points, "--stat", stat).expect(0).out());
      Files.writeString(
          scratch.resolve(stat + "-nudged.csv"),
          Cli.sonde("predict", dir, nudged, "--stat", stat).expect(0).out());
    }

    String errors =
        Needs.python(
            scratch,
            "numpy",
            """
        import csv, warnings, emulator, numpy as np
        warnings.filterwarnings("ignore", ".*outside its range")
        rows = list(csv.DictReader(open("points.csv")))
        points = {name: [row[name] for row in rows] for name in emulator.INPUTS}
        means, sds = emulator.predict(points, sd=True)
        cells = means["%1$s"].size // len(rows)
        read = lambda name: np.genfromtxt(name + ".csv", delimiter=",", skip_header=1)[:, -cells:]
        wanted = [read("mean"), read("sd")]
        nudged = [read(stat + "-nudged") for stat in ("mean", "sd", "mean")]
        for own, other, near in zip([means["%1$s"], sds["%1$s"], emulator.predict(points)["%1$s"]], wanted + wanted[:1], nudged):
            own = own.reshape(other.shape)
            assert (np.isnan(own) == np.isnan(other)).all()
            print(np.nanmax(abs(own - other)) / max(1e-8 * np.nanstd(wanted[0]), 10 * np.nanmax(abs(near - other))))
        """
                .formatted(output));
    assertThat(errors.lines().map(Double::valueOf))
        .hasSize(3)
        .allSatisfy(error -> assertThat(error).isLessThan(1));
  }

  private Path table(String name, Kind kind, int rows, int seed, double nudge) throws IOException {
    Random noise = new Random(7);
    StringBuilder text = new StringBuilder("a,b,c,kind,y\n");
    for (double[] x : points(rows, new Random(seed))) {
      text.append(
          "%s,%s,%s,%s,%s\n"
              .formatted(
                  x[0] + nudge,
                  x[1] + nudge,
                  x[2] + nudge,
                  List.of("tin", "iron", "lead").get((int) x[3]),
                  kind.y.applyAsDouble(x, noise)));
    }
    return Files.writeString(scratch.resolve(name), text);
  }

  private static List<double[]> points(int count, Random rng) {
    return Stream.generate(
            () ->
                new double[] {rng.nextDouble(), rng.nextDouble(), rng.nextDouble(), rng.nextInt(3)})
        .limit(count)
        .toList();
  }
}
