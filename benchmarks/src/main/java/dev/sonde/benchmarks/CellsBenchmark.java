package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.LatinHypercube;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Whole commands on 150 runs of a large field, in a 4 GB heap: a plume that moves and spreads. */
final class CellsBenchmark {
  private static final int TABLES = 3;
  private static final int RUNS_EACH = 50;
  private static final int COLUMNS = 1000;
  private static final String HEAP = "-Xmx4g";

  private static final String STUDY =
      """
      name = plume
      inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }, { name = c, range = [0, 1] }, { name = d, range = [0, 1] }]
      outputs = [{ name = dose, field = true, shape = [%d, 1000] }]
      budget.runs = 0
      data { runs = [0.csv, 1.csv, 2.csv], fields.dose = [0.npy, 1.npy, 2.npy] }
      """;

  private CellsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    System.out.println(
        "cells      seconds to import and fit, for percentile maps, for Sobol maps; modes");
    double small = seconds(100);
    System.out.printf("ten times the cells take %.1f times the time%n", seconds(1000) / small);
  }

  private static double seconds(int rows) throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      Files.writeString(folder.resolve("study.conf"), STUDY.formatted(rows));
      double[][] points = LatinHypercube.maximin(TABLES * RUNS_EACH, 4, new Seed(1).rng());
      for (int table = 0; table < TABLES; table++) {
        write(
            folder,
            table,
            Arrays.copyOfRange(points, table * RUNS_EACH, (table + 1) * RUNS_EACH),
            rows);
      }
      double fit = Launcher.with(HEAP, folder, "run", "study.conf");
      double maps = Launcher.with(HEAP, folder, "export", "plume.sonde", "maps");
      double sobol = Launcher.with(HEAP, folder, "export", "plume.sonde", "sobol");

      System.out.printf(
          "%-10d %.1f, %.1f, %.1f; %d%n",
          rows * COLUMNS,
          fit,
          maps,
          sobol,
          Launcher.table(folder, "export", "plume.sonde", "modes").rowCount());
      return fit + maps + sobol;
    }
  }

  private static void write(Path folder, int table, double[][] points, int rows)
      throws IOException {
    StringBuilder csv = new StringBuilder("a,b,c,d\n");
    String header =
        "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d)}\n"
            .formatted(points.length, rows * COLUMNS);
    try (OutputStream npy =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve(table + ".npy")))) {
      npy.write(
          ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
              .getBytes(StandardCharsets.ISO_8859_1));
      for (double[] u : points) {
        csv.append("%s,%s,%s,%s%n".formatted(u[0], u[1], u[2], u[3]));
        ByteBuffer bytes =
            ByteBuffer.allocate(Float.BYTES * rows * COLUMNS).order(ByteOrder.LITTLE_ENDIAN);
        for (double y = 0.5; y < rows; y++) {
          for (double x = 0.5; x < COLUMNS; x++) {
            double square =
                Math.pow(x / COLUMNS - 0.3 - 0.4 * u[0], 2)
                    + Math.pow(y / rows - 0.3 - 0.4 * u[1], 2);
            bytes.putFloat((float) ((1 + u[2]) * Math.exp(-square / (0.05 + 0.05 * u[3]))));
          }
        }
        npy.write(bytes.array());
      }
    }
    Files.writeString(folder.resolve(table + ".csv"), csv);
  }
}
