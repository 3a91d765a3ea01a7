package dev.sonde.goals.invert;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads which inputs are unobserved, and the normal-inverse-Wishart prior on how they vary. */
final class PriorReader {
  private static final String EXAMPLE = "prior = [{ input = strickler, mean = 35, sd = 7.5 }]";

  /**
   * A prior mean further than this many widths from its input's range is a typo, and would swamp
   * the arithmetic.
   */
  private static final double FARTHEST = 1000;

  private final Section block;
  private final InputSpace space;
  private final List<Integer> unobserved = new ArrayList<>();

  // The prior means and standard deviations, as shares of each input's range.
  private final List<Double> means = new ArrayList<>();
  private final List<Double> sds = new ArrayList<>();

  record InputPrior(List<Integer> unobserved, NormalInverseWishart prior) {}

  PriorReader(Section block, InputSpace space) {
    this.block = block;
    this.space = space;
  }

  /**
   * Reads the prior; empty if its list of inputs has an error. After any other error, a default
   * value stands in, so that later errors are found too.
   */
  Optional<InputPrior> read() {
    Optional<Setting> matrix = block.optional("scale-matrix");
    Optional<Setting> correlations = block.optional("correlations");
    Optional<Setting> degreesOfFreedom = block.optional("degrees-of-freedom");
    double size =
        block
            .optional("virtual-size")
            .flatMap(s -> s.number(a -> a >= 1e-6 && a <= 1e6, "a number from 1e-6 to 1e6"))
            .orElse(1.0);
    Optional<Setting> list = block.required("prior", EXAMPLE);
    List<Setting> items = list.map(Setting::list).orElse(List.of());
    items.forEach(item -> item.section().ifPresent(keys -> readItem(keys, matrix.isPresent())));
    if (items.isEmpty()) {
      list.ifPresent(s -> s.expected("at least one input, as in " + EXAMPLE));
    }
    int q = unobserved.size();
    if (q == 0 || q < items.size()) {
      return Optional.empty();
    }
    if (matrix.isPresent()) {
      correlations.ifPresent(
          s -> s.reject("cannot go with goal.scale-matrix, which holds them; remove one."));
    }
    double[][] scale =
        matrix.flatMap(this::scaleMatrix).orElseGet(() -> scale(size + 1, correlations));
    double nu =
        degreesOfFreedom
            .flatMap(
                s ->
                    s.number(
                        x -> x >= q,
                        "a number of at least " + q + ", the count of unobserved inputs"))
            .orElse(size + q + 2);
    return Optional.of(
        new InputPrior(
            unobserved,
            new NormalInverseWishart(
                means.stream().mapToDouble(x -> x).toArray(), size, scale, nu)));
  }

  private void readItem(Section item, boolean hasMatrix) {
    Optional<Integer> index = item.required("input", "input = strickler").flatMap(this::newInput);
    index.ifPresent(k -> item.nameItem(space.names().get(k)));
    Input input = index.map(space.inputs()::get).orElse(Input.uniform("", -1e300, 1e300));
    double range = input.upper() - input.lower();
    double mean =
        item.required("mean", "mean = 35")
            .flatMap(
                s ->
                    s.number(
                        x -> Math.abs(x - input.lower()) < FARTHEST * range,
                        "a number in or near the input's range"))
            .orElse(input.upper());
    Optional<Setting> reciprocal = item.optional("reciprocal-sd");
    Optional<Setting> plain =
        hasMatrix || reciprocal.isPresent() ? item.optional("sd") : item.required("sd", "sd = 7.5");
    Optional<Setting> spread = reciprocal.or(() -> plain);
    if (spread.isPresent() && (hasMatrix || (plain.isPresent() && reciprocal.isPresent()))) {
      spread
          .get()
          .reject(
              "gives the spread a second time; keep one of sd, reciprocal-sd and goal.scale-matrix.");
    }
    // By the delta method, sd(X) = mean² · sd(1/X).
    double factor = (reciprocal.isPresent() ? mean * mean : 1) / range;
    double sd =
        spread
            .flatMap(
                s ->
                    s.number(
                        x ->
                            x > 0
                                && (index.isEmpty()
                                    || (x * factor > 1e-7 && x * factor < FARTHEST)),
                        "a number above 0 that suits the input's range"))
            .map(x -> x * factor)
            .orElse(1.0);
    item.rejectUnknownKeys();
    if (index.isPresent()) {
      unobserved.add(index.get());
      means.add((mean - input.lower()) / range);
      sds.add(sd);
    }
  }

  private Optional<Integer> newInput(Setting setting) {
    Optional<Integer> index = index(setting, space.names());
    if (index.isEmpty()) {
      return index;
    }
    Input input = space.inputs().get(index.get());
    if (unobserved.contains(index.get())) {
      return setting.reject("is %s a second time; list each input once.".formatted(input.name()));
    }
    return input.levels().isPresent()
        ? setting.reject(
            "is %s, which has levels and so cannot be normal; let it take any value, or observe it."
                .formatted(input.name()))
        : index;
  }

  private static Optional<Integer> index(Setting setting, List<String> names) {
    return setting.oneOf(names).map(names::indexOf);
  }

  /**
   * The lower triangle of the scale matrix Λ = (a + 1)·Cₑ, for the virtual size a and the expert's
   * covariance Cₑ.
   */
  private double[][] scale(double multiple, Optional<Setting> correlations) {
    double[][] triangle = new double[sds.size()][];
    for (int k = 0; k < triangle.length; k++) {
      triangle[k] = new double[k + 1];
      triangle[k][k] = 1;
    }
    for (Setting item : correlations.map(Setting::list).orElse(List.of())) {
      item.section().ifPresent(keys -> correlate(keys, triangle));
    }
    if (Cholesky.of(triangle).isEmpty()) {
      correlations
          .orElseThrow()
          .reject("cannot all hold at once: their matrix is not positive definite; weaken them.");
    }
    for (int k = 0; k < triangle.length; k++) {
      for (int l = 0; l <= k; l++) {
        triangle[k][l] *= multiple * sds.get(k) * sds.get(l);
      }
    }
    return triangle;
  }

  private void correlate(Section item, double[][] triangle) {
    List<String> names = unobserved.stream().map(space.names()::get).toList();
    Optional<Setting> inputs = item.required("inputs", "inputs = [strickler, bed]");
    List<Setting> given = inputs.map(Setting::list).orElse(List.of());
    List<Integer> pair =
        given.stream().flatMap(name -> index(name, names).stream()).sorted().toList();
    double value =
        item.required("value", "value = 0.5")
            .flatMap(s -> s.number(x -> Math.abs(x) < 1, "a number between -1 and 1"))
            .orElse(0.0);
    item.rejectUnknownKeys();
    if (given.size() == 2
        && pair.stream().distinct().count() == 2
        && triangle[pair.get(1)][pair.get(0)] == 0) {
      triangle[pair.get(1)][pair.get(0)] = value;
    } else if (pair.size() == given.size()) {
      inputs.ifPresent(s -> s.expected("two different inputs of goal.prior, and each pair once"));
    }
  }

  private Optional<double[][]> scaleMatrix(Setting setting) {
    int q = unobserved.size();
    List<List<Setting>> rows = setting.list().stream().map(Setting::list).toList();
    if (rows.size() != q || rows.stream().anyMatch(row -> row.size() != q)) {
      return setting.expected("%d rows of %d numbers, in the order of goal.prior".formatted(q, q));
    }
    double[][] full =
        rows.stream()
            .map(row -> row.stream().mapToDouble(cell -> cell.number().orElse(0.0)).toArray())
            .toArray(double[][]::new);
    double[] ranges =
        unobserved.stream()
            .map(space.inputs()::get)
            .mapToDouble(input -> input.upper() - input.lower())
            .toArray();
    double[][] triangle = new double[q][];
    boolean symmetric = true;
    for (int k = 0; k < q; k++) {
      triangle[k] = new double[k + 1];
      for (int l = 0; l <= k; l++) {
        symmetric &= full[k][l] == full[l][k];
        triangle[k][l] = full[k][l] / ranges[k] / ranges[l];
      }
    }
    return symmetric && Cholesky.of(triangle).isPresent()
        ? Optional.of(triangle)
        : setting.expected("a symmetric, positive definite matrix");
  }
}
