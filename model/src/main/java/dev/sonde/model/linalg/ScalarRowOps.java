package dev.sonde.model.linalg;

/** The portable twin of {@code SimdRowOps}. */
final class ScalarRowOps implements RowOps {
  @Override
  public void exp(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = expOrZero(values[i]);
    }
  }

  @Override
  public void log(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.log(values[i]);
    }
  }

  static double expOrZero(double x) {
    return x < EXP_FLOOR ? 0 : Math.exp(x);
  }
}
