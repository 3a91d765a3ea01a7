package dev.sonde.model.linalg;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Lanes} on the JDK Vector API. It avoids the API's own exp, log and reductions, whose last
 * bits change when the JIT compiles them. Vectors never leave a method, or they would be boxed.
 */
final class VectorLanes implements Lanes {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  /** Adding this rounds to a whole number, which is left in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  // ln 2 in two parts, so that a whole multiple of the first is exact.
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  VectorLanes() {
    if (WIDTH < 2) {
      throw new UnsupportedOperationException("this processor has no vectors of doubles");
    }
  }

  @Override
  public double dot(double[] a, double[] b, int count) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int i = 0;
    for (; i + 2 * WIDTH <= count; i += 2 * WIDTH) {
      even =
          DoubleVector.fromArray(SPECIES, a, i)
              .mul(DoubleVector.fromArray(SPECIES, b, i))
              .add(even);
      odd =
          DoubleVector.fromArray(SPECIES, a, i + WIDTH)
              .mul(DoubleVector.fromArray(SPECIES, b, i + WIDTH))
              .add(odd);
    }
    double[] parts = new double[WIDTH];
    even.add(odd).intoArray(parts, 0);
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    for (; i < count; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2, and eʳ by its Taylor series to degree 13. */
  @Override
  public void exp(double[] values, int count) {
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      DoubleVector rounded = x.mul(0x1.71547652b82fep0).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = x.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
      DoubleVector series =
          r.mul(1.0 / 6227020800L).add(1.0 / 479001600).mul(r).add(1.0 / 39916800);
      series = series.mul(r).add(1.0 / 3628800).mul(r).add(1.0 / 362880).mul(r).add(1.0 / 40320);
      series = series.mul(r).add(1.0 / 5040).mul(r).add(1.0 / 720).mul(r).add(1.0 / 120);
      series = series.mul(r).add(1.0 / 24).mul(r).add(1.0 / 6).mul(r).add(0.5);
      series = series.mul(r).add(1).mul(r).add(1);
      DoubleVector power =
          rounded.reinterpretAsLongs().add(1023).lanewise(LSHL, 52).reinterpretAsDoubles();
      series.mul(power).blend(0.0, x.lt(EXP_FLOOR)).intoArray(values, i);
    }
    for (; i < count; i++) {
      values[i] = ScalarLanes.expOrZero(values[i]);
    }
  }

  /** With x = 2ᵏ·m and m in [√½, √2), ln x = k ln 2 + 2 artanh((m − 1) / (m + 1)). */
  @Override
  public void log(double[] values, int count) {
    long rootHalf = Double.doubleToRawLongBits(Math.sqrt(0.5));
    long one = Double.doubleToRawLongBits(1);
    long rounder = Double.doubleToRawLongBits(ROUNDER);
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
      LongVector bits =
          DoubleVector.fromArray(SPECIES, values, i).reinterpretAsLongs().add(one - rootHalf);
      DoubleVector k =
          bits.lanewise(LSHR, 52).add(rounder).reinterpretAsDoubles().sub(ROUNDER + 1023);
      DoubleVector m = bits.and((1L << 52) - 1).add(rootHalf).reinterpretAsDoubles();
      DoubleVector s = m.sub(1).div(m.add(1));
      DoubleVector q = s.mul(s);
      DoubleVector series = q.mul(2.0 / 19).add(2.0 / 17).mul(q).add(2.0 / 15).mul(q).add(2.0 / 13);
      series = series.mul(q).add(2.0 / 11).mul(q).add(2.0 / 9).mul(q).add(2.0 / 7);
      series = series.mul(q).add(2.0 / 5).mul(q).add(2.0 / 3).mul(q).add(2);
      series.mul(s).add(k.mul(LN2_HIGH + LN2_LOW)).intoArray(values, i);
    }
    for (; i < count; i++) {
      values[i] = Math.log(values[i]);
    }
  }
}
