package dev.sonde.model.linalg;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link RowOps} on the JDK Vector API. It avoids the API's own exp and log, whose last bits change
 * when the JIT compiles them.
 *
 * <p>The JIT boxes every vector of a method that has more than about twenty vector operations, and
 * the code is then slower than scalar. Hence the short passes.
 */
final class SimdRowOps implements RowOps {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Long> BITS = SPECIES.withLanes(long.class);
  private static final int WIDTH = SPECIES.length();

  /** Adding this rounds to a whole number, which is left in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  // ln 2 in two parts, so that a whole multiple of the first is exact.
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final long ONE = Double.doubleToRawLongBits(1);

  /** 1/j!, enough for |r| ≤ ½ ln 2. */
  private static final double[] EXP_SERIES =
      IntStream.range(0, 16)
          .mapToDouble(
              j -> 1 / IntStream.rangeClosed(1, j).asDoubleStream().reduce(1, (a, b) -> a * b))
          .toArray();

  /** 2 artanh(s)/s in powers of s², enough for |s| ≤ 0.172. */
  private static final double[] LOG_SERIES =
      IntStream.range(0, 12).mapToDouble(j -> 2.0 / (2 * j + 1)).toArray();

  SimdRowOps() {
    if (WIDTH < 2) {
      throw new UnsupportedOperationException("this processor has no vectors of doubles");
    }
  }

  /** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2. */
  @Override
  public void exp(double[] values, int count) {
    int whole = SPECIES.loopBound(count);
    double[] reduced = new double[whole];
    double[] series = new double[whole];
    reduce(values, reduced);
    polynomial(EXP_SERIES, reduced, series);
    scale(series, values);
    for (int i = whole; i < count; i++) {
      values[i] = ScalarRowOps.expOrZero(values[i]);
    }
  }

  private static void reduce(double[] values, double[] reduced) {
    for (int i = 0; i < reduced.length; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      DoubleVector k = x.mul(1 / (LN2_HIGH + LN2_LOW)).add(ROUNDER).sub(ROUNDER);
      x.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW)).intoArray(reduced, i);
    }
  }

  private static void scale(double[] series, double[] values) {
    for (int i = 0; i < series.length; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      LongVector k =
          (LongVector) x.mul(1 / (LN2_HIGH + LN2_LOW)).add(ROUNDER).reinterpretShape(BITS, 0);
      DoubleVector power =
          (DoubleVector) k.add(1023).lanewise(LSHL, 52).reinterpretShape(SPECIES, 0);
      power
          .mul(DoubleVector.fromArray(SPECIES, series, i))
          .blend(0.0, x.lt(EXP_FLOOR))
          .intoArray(values, i);
    }
  }

  /** With x = 2ᵏ·m and m in [√½, √2), ln x = k ln 2 + 2 artanh s, where s = (m − 1) / (m + 1). */
  @Override
  public void log(double[] values, int count) {
    int whole = SPECIES.loopBound(count);
    double[] ratios = new double[whole];
    double[] squares = new double[whole];
    double[] series = new double[whole];
    ratios(values, ratios, squares);
    polynomial(LOG_SERIES, squares, series);
    addExponents(ratios, series, values);
    for (int i = whole; i < count; i++) {
      values[i] = Math.log(values[i]);
    }
  }

  private static void ratios(double[] values, double[] ratios, double[] squares) {
    for (int i = 0; i < ratios.length; i += WIDTH) {
      LongVector bits =
          (LongVector) DoubleVector.fromArray(SPECIES, values, i).reinterpretShape(BITS, 0);
      DoubleVector m =
          (DoubleVector)
              bits.add(ONE - ROOT_HALF)
                  .and((1L << 52) - 1)
                  .add(ROOT_HALF)
                  .reinterpretShape(SPECIES, 0);
      DoubleVector s = m.sub(1).div(m.add(1));
      s.intoArray(ratios, i);
      s.mul(s).intoArray(squares, i);
    }
  }

  private static void addExponents(double[] ratios, double[] series, double[] values) {
    for (int i = 0; i < ratios.length; i += WIDTH) {
      LongVector bits =
          (LongVector) DoubleVector.fromArray(SPECIES, values, i).reinterpretShape(BITS, 0);
      DoubleVector k =
          (DoubleVector)
              bits.add(ONE - ROOT_HALF)
                  .lanewise(LSHR, 52)
                  .add(Double.doubleToRawLongBits(ROUNDER))
                  .reinterpretShape(SPECIES, 0);
      DoubleVector rest =
          DoubleVector.fromArray(SPECIES, ratios, i)
              .mul(DoubleVector.fromArray(SPECIES, series, i));
      k.sub(ROUNDER + 1023).mul(LN2_HIGH + LN2_LOW).add(rest).intoArray(values, i);
    }
  }

  /** Horner's rule into zeroed {@code sums}, four coefficients to a pass. */
  private static void polynomial(double[] coefficients, double[] at, double[] sums) {
    for (int j = coefficients.length - 4; j >= 0; j -= 4) {
      horner(
          coefficients[j + 3], coefficients[j + 2], coefficients[j + 1], coefficients[j], at, sums);
    }
  }

  private static void horner(double a, double b, double c, double d, double[] at, double[] sums) {
    for (int i = 0; i < sums.length; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, at, i);
      DoubleVector.fromArray(SPECIES, sums, i)
          .mul(x)
          .add(a)
          .mul(x)
          .add(b)
          .mul(x)
          .add(c)
          .mul(x)
          .add(d)
          .intoArray(sums, i);
    }
  }
}
