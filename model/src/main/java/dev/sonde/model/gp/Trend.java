package dev.sonde.model.gp;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.linalg.ThinQr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The functions whose weighted sum is the mean of the process. The first is the constant. */
public record Trend(@JsonProperty("terms") List<Term> terms) {
  public static final Trend CONSTANT = new Trend(List.of(Term.of()));

  /** Runs to keep beyond the number of terms, so that the predictive variance is finite. */
  private static final int SPARE_RUNS = 3;

  public Trend {
    terms = List.copyOf(terms);
  }

  /**
   * The product x of these inputs, each on [−1, 1]; an input may repeat. With a harmonic h the term
   * is sin(πhx) if h is positive, and cos(πhx) if it is negative.
   */
  public record Term(
      @JsonProperty("inputs") List<Integer> inputs, @JsonProperty("harmonic") int harmonic) {
    public static Term of(Integer... inputs) {
      return new Term(List.of(inputs), 0);
    }

    public double at(double[] point) {
      double product = 1;
      for (int k : inputs) {
        product *= 2 * point[k] - 1;
      }
      double angle = Math.PI * harmonic * product;
      return harmonic == 0 ? product : harmonic > 0 ? Math.sin(angle) : Math.cos(angle);
    }

    /** Adds this multiple of the term's derivative by each input to the gradient. */
    void addGradient(double[] point, double multiple, double[] gradient) {
      double rate = Math.PI * harmonic;
      double angle = rate * productWithout(-1, point);
      double outer = harmonic == 0 ? 1 : rate * (harmonic > 0 ? Math.cos(angle) : -Math.sin(angle));
      for (int i = 0; i < inputs.size(); i++) {
        gradient[inputs.get(i)] += multiple * outer * 2 * productWithout(i, point);
      }
    }

    private double productWithout(int position, double[] point) {
      double product = 1;
      for (int i = 0; i < inputs.size(); i++) {
        product *= i == position ? 1 : 2 * point[inputs.get(i)] - 1;
      }
      return product;
    }

    public double[] column(double[][] points) {
      return Arrays.stream(points).mapToDouble(this::at).toArray();
    }
  }

  /**
   * All terms up to this degree (0, 1 or 2) that the points can tell apart. Where the points are
   * too few for a degree, it is the trend of the degree below.
   */
  public static Trend polynomial(int degree, double[][] points) {
    if (degree == 0) {
      return CONSTANT;
    }
    int dimension = points[0].length;
    List<Term> wanted = new ArrayList<>(CONSTANT.terms);
    for (int k = 0; k < dimension; k++) {
      wanted.add(Term.of(k));
    }
    for (int k = 0; degree > 1 && k < dimension; k++) {
      for (int l = k; l < dimension; l++) {
        wanted.add(Term.of(k, l));
      }
    }
    if (wanted.size() + SPARE_RUNS > points.length) {
      return polynomial(degree - 1, points);
    }
    List<Term> kept = new ArrayList<>();
    ThinQr span = ThinQr.EMPTY;
    for (Term term : wanted) {
      double[] column = term.column(points);
      if (span.isIndependent(column)) {
        kept.add(term);
        span = span.with(column);
      }
    }
    return new Trend(kept);
  }

  public int size() {
    return terms.size();
  }

  /** The derivative by each input of the terms' sum with these coefficients. */
  public double[] gradient(double[] point, double[] coefficients) {
    double[] gradient = new double[point.length];
    for (int j = 0; j < size(); j++) {
      terms.get(j).addGradient(point, coefficients[j], gradient);
    }
    return gradient;
  }

  public double[] at(double[] point) {
    double[] values = new double[size()];
    values[0] = 1;
    for (int j = 1; j < values.length; j++) {
      values[j] = terms.get(j).at(point);
    }
    return values;
  }
}
