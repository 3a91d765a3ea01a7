package dev.sonde.model.gp;

/**
 * One parameter of a kernel factor or a noise model, as its owner describes it to the fit. The fit
 * moves a coordinate, which is the parameter's logarithm or the parameter itself, by its role.
 *
 * @param name tells it from the other parameters of the same process
 * @param input the input that it belongs to; for a length scale or a warp
 * @param lower the least coordinate
 * @param start the coordinate that a search for a {@link Role#SHAPE} begins at; the priors choose
 *     it for the other roles
 * @param part which of a sum of processes it belongs to, from 0
 */
public record Hyperparameter(
    String name, Role role, int input, double lower, double upper, double start, int part) {
  public static final double NORMAL_REACH = 4;

  /** Decides the prior, and whether the coordinate is a logarithm. */
  public enum Role {
    LENGTH(true),
    WARP(false),
    NUGGET(true),
    /** An element of a projection. */
    WEIGHT(false),
    /** Normal about its start, with the bounds {@link #NORMAL_REACH} standard deviations away. */
    NORMAL(false),
    /** Any other parameter; its prior is uniform between its bounds. */
    SHAPE(false);

    private final boolean logarithmic;

    Role(boolean logarithmic) {
      this.logarithmic = logarithmic;
    }
  }

  private Hyperparameter(
      String name, Role role, int input, double lower, double upper, double start) {
    this(name, role, input, lower, upper, start, 0);
  }

  public Hyperparameter inPart(int other) {
    return new Hyperparameter(name, role, input, lower, upper, start, other);
  }

  public static Hyperparameter lengthScale(int input) {
    return lengthScale("length", input);
  }

  public static Hyperparameter lengthScale(String name, int input) {
    return new Hyperparameter(name, Role.LENGTH, input, Math.log(1e-3), Math.log(1e4), 0);
  }

  public static Hyperparameter warp(int input) {
    return new Hyperparameter("warp", Role.WARP, input, -10, 10, 0);
  }

  /** A noise variance, as a ratio to the process variance. */
  public static Hyperparameter nugget(String name) {
    return new Hyperparameter(name, Role.NUGGET, 0, Math.log(1e-12), 0, 0);
  }

  public static Hyperparameter shape(String name, double lower, double upper, double start) {
    return new Hyperparameter(name, Role.SHAPE, 0, lower, upper, start);
  }

  public static Hyperparameter weight(String name, int input) {
    return new Hyperparameter(name, Role.WEIGHT, input, -100, 100, 0);
  }

  public static Hyperparameter normal(String name, int input, double mean, double sd) {
    return new Hyperparameter(
        name, Role.NORMAL, input, mean - NORMAL_REACH * sd, mean + NORMAL_REACH * sd, mean);
  }

  public double coordinateOf(double value) {
    return role.logarithmic ? Math.log(value) : value;
  }

  /** The parameter's value at this coordinate. */
  public double valueAt(double coordinate) {
    return role.logarithmic ? Math.exp(coordinate) : coordinate;
  }
}
