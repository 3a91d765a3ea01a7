package basin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A river fills a subsiding basin of 240 km by 120 km with sand and shale, over 24 million years.
 * Each lithology spreads by diffusion, fast on land and slowly at sea, and settles where there is
 * room below sea level. Lengths are in km, depths in m, and times in thousands of years.
 *
 * <p>Usage: java Basin.java WIDTH SUPPLY DISCHARGE SAND EUSTASY, then the marine and the continental
 * diffusivity of sand, and of shale. It writes thickness.txt and sand.txt, 60 rows of 120 cells.
 */
public final class Basin {
  private static final int ROWS = 60;
  private static final int COLUMNS = 120;
  private static final double CELL = 2;
  private static final int STEPS = 96;
  private static final double STEP = 24_000.0 / STEPS;

  /** The marine diffusivity takes over from the continental one over about this depth. */
  private static final double SHORE = 40;

  /** Half of what is in motion settles in a step, where the water is this deep. */
  private static final double SETTLING = 60;

  private final double[] inputs;

  // By lithology and cell, as thicknesses.
  private final double[][] moving = new double[2][ROWS * COLUMNS];
  private final double[][] settled = new double[2][ROWS * COLUMNS];

  private Basin(double[] inputs) {
    this.inputs = inputs;
  }

  public static void main(String[] arguments) throws IOException {
    for (var field : simulate(Arrays.stream(arguments).mapToDouble(Double::parseDouble).toArray()).entrySet()) {
      StringBuilder text = new StringBuilder();
      for (int from = 0; from < ROWS * COLUMNS; from += COLUMNS) {
        text.append(Arrays.stream(field.getValue(), from, from + COLUMNS).mapToObj(value -> Float.toString((float) value)).collect(Collectors.joining(" ", "", "\n")));
      }
      Files.writeString(Path.of(field.getKey() + ".txt"), text);
    }
  }

  /** The thickness of the deposit, and its fraction of sand, which fades out below a metre. */
  public static Map<String, double[]> simulate(double[] inputs) {
    Basin basin = new Basin(inputs);
    for (int step = 1; step <= STEPS; step++) {
      basin.advance((double) step / STEPS);
    }
    double[] thickness = new double[ROWS * COLUMNS];
    double[] sand = new double[thickness.length];
    Arrays.setAll(thickness, cell -> basin.settled[0][cell] + basin.settled[1][cell]);
    Arrays.setAll(sand, cell -> basin.settled[0][cell] / (thickness[cell] + 1));
    return Map.of("thickness", thickness, "sand", sand);
  }

  private void advance(double age) {
    double sea = inputs[4] * (60 * Math.sin(2 * Math.PI * age) + 25 * Math.sin(14 * Math.PI * age));
    double[] depths = new double[ROWS * COLUMNS];
    Arrays.setAll(depths, cell -> Math.max(0, sea + floorDepth(cell, age) - settled[0][cell] - settled[1][cell]));
    supply();
    for (int lithology = 0; lithology < 2; lithology++) {
      double marine = inputs[5 + 2 * lithology];
      double continental = inputs[6 + 2 * lithology];
      double[] rates = new double[depths.length];
      Arrays.setAll(rates, cell -> (marine + continental * Math.exp(-depths[cell] / SHORE)) * inputs[2] / 900 * STEP / (CELL * CELL));
      for (int row = 0; row < ROWS; row++) {
        diffuse(moving[lithology], rates, row * COLUMNS, 1, COLUMNS);
      }
      for (int column = 0; column < COLUMNS; column++) {
        diffuse(moving[lithology], rates, column, COLUMNS, ROWS);
      }
    }
    for (int cell = 0; cell < depths.length; cell++) {
      double share = depths[cell] / (depths[cell] + SETTLING + moving[0][cell] + moving[1][cell]);
      for (int lithology = 0; lithology < 2; lithology++) {
        settled[lithology][cell] += share * moving[lithology][cell];
        moving[lithology][cell] *= 1 - share;
      }
    }
  }

  /** A plateau in the west, a slope, a rise in the east, and subsidence mostly in the south-west. */
  private static double floorDepth(int cell, double age) {
    double east = (cell % COLUMNS + 0.5) / COLUMNS;
    double north = (Math.floorDiv(cell, COLUMNS) + 0.5) / ROWS;
    double slope = -60 + 1300 / (1 + Math.exp((0.3 - east) / 0.06));
    double rise = 700 * Math.exp(-Math.pow((east + 0.3 * north - 0.85) / 0.08, 2));
    return slope - rise + age * (2200 * (1 - north) * (1 - 0.6 * east) - 250 * north * (1 - east));
  }

  /** The supply, in km³ per million years, enters across the middle of the western edge. */
  private void supply() {
    double width = inputs[0];
    for (int row = 0; row < ROWS; row++) {
      double fromMiddle = Math.abs(row + 0.5 - ROWS / 2.0) * CELL;
      double share = Math.max(0, Math.min(CELL, (width + CELL) / 2 - fromMiddle)) / width;
      double thickness = share * inputs[1] * STEP / (CELL * CELL);
      moving[0][row * COLUMNS] += inputs[3] * thickness;
      moving[1][row * COLUMNS] += (1 - inputs[3]) * thickness;
    }
  }

  /** One implicit step along a line of cells with closed ends, by the Thomas algorithm. */
  private static void diffuse(double[] load, double[] rates, int first, int stride, int count) {
    double[] carried = new double[count];
    double behind = 0;
    for (int i = 0, cell = first; i < count; i++, cell += stride) {
      double ahead = i + 1 < count ? Math.sqrt(rates[cell] * rates[cell + stride]) : 0;
      double pivot = 1 + ahead + (i == 0 ? 0 : behind * (1 - carried[i - 1]));
      load[cell] = (load[cell] + (i == 0 ? 0 : behind * load[cell - stride])) / pivot;
      carried[i] = ahead / pivot;
      behind = ahead;
    }
    for (int i = count - 2; i >= 0; i--) {
      load[first + i * stride] += carried[i] * load[first + (i + 1) * stride];
    }
  }
}
