package dev.sonde.model.space;

/** The axis along which an input is spread out and emulated. */
public enum Scale {
  LINEAR,
  LOG;

  double forward(double value) {
    return this == LOG ? Math.log(value) : value;
  }

  double back(double coordinate) {
    return this == LOG ? Math.exp(coordinate) : coordinate;
  }
}
