package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.kernel.InputWarp;
import dev.sonde.model.linalg.RowOps;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A {@link Kriging} for a sampler, which asks about one point at a time: a mean costs O(n), and a
 * {@link Site} O(n²). Immutable. The symbols are those of {@link KrigingProjection}.
 */
public final class PointwiseKriging {
  private final Kriging kriging;
  private final InputWarp[] warps;
  private final double[] weights;
  private final double[] coefficients;

  /** The process at one point. The variance is a ratio to the process's, without the nugget. */
  public record Site(double[] scaled, double[] v, double[] u, double mean, double variance) {}

  public PointwiseKriging(Kriging kriging) {
    this.kriging = kriging;
    warps =
        Arrays.stream(kriging.correlation().warps())
            .mapToObj(InputWarp::new)
            .toArray(InputWarp[]::new);
    weights = kriging.weights();
    coefficients = kriging.coefficients();
  }

  public double mean(double[] point) {
    return mean(correlations(scaled(point), kriging.columns()), kriging.trend().at(point));
  }

  public Site site(double[] point) {
    double[] scaled = scaled(point);
    double[] k = correlations(scaled, kriging.columns());
    double[] f = kriging.trend().at(point);
    double[] v = kriging.factor().solveLower(k);
    double[] u = kriging.span().solveTransposed(f);
    for (int j = 0; j < u.length; j++) {
      u[j] -= RowOps.dot(kriging.span().direction(j), v, v.length);
    }
    double variance = 1 - RowOps.dot(v, v, v.length) + RowOps.dot(u, u, u.length);
    return new Site(scaled, v, u, mean(k, f), Math.max(0, variance));
  }

  /** Sites that many points are to be compared with. */
  public Group group(Site[] sites) {
    return new Group(sites);
  }

  /** A function of the process's mean at a point and of a sum of covariances there. */
  public interface Blend {
    double of(double mean, double covariances);
  }

  public final class Group {
    private final Site[] sites;
    private final double[][] columns;

    private Group(Site[] sites) {
      this.sites = sites;
      columns = new double[warps.length][sites.length];
      for (int k = 0; k < columns.length; k++) {
        for (int i = 0; i < sites.length; i++) {
          columns[k][i] = sites[i].scaled[k];
        }
      }
    }

    public double[] covariances(Site site) {
      double[] row = correlations(site.scaled, columns);
      for (int i = 0; i < row.length; i++) {
        row[i] +=
            RowOps.dot(site.u, sites[i].u, site.u.length)
                - RowOps.dot(site.v, sites[i].v, site.v.length);
      }
      return row;
    }

    /**
     * Blends the mean at x with Σ aᵢ cov(x, siteᵢ), in O(n) for each x. With V = Σ aᵢvᵢ and U = Σ
     * aᵢuᵢ, that sum is Σ aᵢ r(x, siteᵢ) − kᵀL⁻ᵀ(V + QU) + fᵀR⁻¹U.
     */
    public ToDoubleFunction<double[]> blend(double[] a, Blend blend) {
      int n = kriging.size();
      double[] v = new double[n];
      double[] u = new double[coefficients.length];
      for (int i = 0; i < sites.length; i++) {
        RowOps.addScaled(v, -a[i], sites[i].v, n);
        RowOps.addScaled(u, a[i], sites[i].u, u.length);
      }
      for (int j = 0; j < u.length; j++) {
        RowOps.addScaled(v, -u[j], kriging.span().direction(j), n);
      }
      double[] onNodes = join(kriging.factor().solveUpper(v), a);
      double[] onTrend = kriging.span().solve(u);
      double[][] nodes = new double[columns.length][];
      Arrays.setAll(nodes, k -> join(kriging.columns()[k], columns[k]));
      return point -> {
        double[] row = correlations(scaled(point), nodes);
        double[] f = kriging.trend().at(point);
        return blend.of(
            mean(row, f), RowOps.dot(row, onNodes, row.length) + RowOps.dot(f, onTrend, f.length));
      };
    }
  }

  private double mean(double[] k, double[] f) {
    return RowOps.dot(k, weights, weights.length) + RowOps.dot(f, coefficients, f.length);
  }

  private double[] scaled(double[] point) {
    double[] lengthScales = kriging.correlation().lengthScales();
    double[] scaled = new double[point.length];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = (warps[k].apply(point[k]) - 0.5) / lengthScales[k];
    }
    return scaled;
  }

  private double[] correlations(double[] scaled, double[][] columns) {
    double[] row = new double[columns[0].length];
    kriging.correlation().kernel().correlations(columns, row.length, scaled, row);
    return row;
  }

  private static double[] join(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
