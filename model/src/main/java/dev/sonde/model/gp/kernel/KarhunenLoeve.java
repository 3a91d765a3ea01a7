package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The leading terms of R(s, t) = Σ λᵢφᵢ(s)φᵢ(t) on the unit cube, by Galerkin's method on Haar
 * wavelets. The kernel must be a product over single inputs, as then its eigenvalues and
 * eigenfunctions are too.
 */
public final class KarhunenLoeve {
  /** The wavelets of each input, which span the steps on this many equal cells. */
  private static final int WAVELETS = 128;

  /** Midpoints per cell, for the integrals. */
  private static final int NODES = 4;

  /** By input: the eigenvalues, and each eigenfunction's value on each cell. */
  private final List<SymmetricEigen> factors;

  private final List<Term> terms = new ArrayList<>();

  /** {@code orders} picks one eigenfunction of each input. */
  private record Term(int[] orders, double eigenvalue, int lastRaised) {}

  public KarhunenLoeve(ProductKernel kernel, int dimension, int count) {
    factors =
        IntStream.range(0, dimension).mapToObj(k -> solve(kernel.along(k), k, dimension)).toList();
    PriorityQueue<Term> next =
        new PriorityQueue<>(Comparator.comparingDouble(term -> -term.eigenvalue));
    next.add(term(new int[dimension], 0));
    while (terms.size() < count
        && !next.isEmpty()
        && next.element().eigenvalue > GaussianProcess.RESOLUTION) {
      Term best = next.remove();
      terms.add(best);
      for (int k = best.lastRaised; k < dimension; k++) { // So that each term has one parent.
        int[] orders = best.orders.clone();
        if (++orders[k] < WAVELETS) {
          next.add(term(orders, k));
        }
      }
    }
  }

  private Term term(int[] orders, int lastRaised) {
    double eigenvalue = 1;
    for (int k = 0; k < orders.length; k++) {
      eigenvalue *= factors.get(k).values()[orders[k]];
    }
    return new Term(orders, eigenvalue, lastRaised);
  }

  /** The largest first. Over all terms they would sum to 1. */
  public double[] eigenvalues() {
    return terms.stream().mapToDouble(Term::eigenvalue).toArray();
  }

  /** φᵢ at a point; they are orthonormal on the cube. */
  public double[] eigenfunctions(double[] point) {
    double[] values = new double[terms.size()];
    Arrays.fill(values, 1);
    for (int k = 0; k < point.length; k++) {
      int cell = Math.max(0, Math.min(WAVELETS - 1, (int) (point[k] * WAVELETS)));
      for (int i = 0; i < values.length; i++) {
        values[i] *= factors.get(k).vectors()[terms.get(i).orders[k]][cell];
      }
    }
    return values;
  }

  /** The wavelets are orthonormal, so Galerkin's equations are Ad = λd, with A = ∬ ψRψᵀ. */
  private static SymmetricEigen solve(ProductKernel line, int input, int dimension) {
    int count = WAVELETS * NODES;
    double[][] nodes = new double[count][dimension];
    for (int i = 0; i < count; i++) {
      nodes[i][input] = (i + 0.5) / count;
    }
    double[][] columns = line.columns(nodes);
    DMatrixRMaj integrals = new DMatrixRMaj(WAVELETS, WAVELETS);
    double[] row = new double[count];
    for (int i = 0; i < count; i++) {
      line.row(columns, i, columns, count, row);
      for (int j = 0; j < count; j++) {
        integrals.add(i / NODES, j / NODES, row[j] / count / count);
      }
    }
    DMatrixRMaj haar = haar();
    DMatrixRMaj half = new DMatrixRMaj(WAVELETS, WAVELETS);
    DMatrixRMaj galerkin = new DMatrixRMaj(WAVELETS, WAVELETS);
    NumericBackend.algebra().addProduct(1, haar, integrals, half);
    NumericBackend.algebra().addProduct(1, half, haar, galerkin);
    SymmetricEigen spectrum = SymmetricEigen.of(galerkin);
    DMatrixRMaj steps = CommonOps_DDRM.mult(new DMatrixRMaj(spectrum.vectors()), haar, null);
    return new SymmetricEigen(spectrum.values(), steps.get2DData());
  }

  /** A row per wavelet, of its value on each cell. */
  private static DMatrixRMaj haar() {
    DMatrixRMaj haar = new DMatrixRMaj(WAVELETS, WAVELETS);
    Arrays.fill(haar.data, 0, WAVELETS, 1);
    for (int i = 1; i < WAVELETS; i++) {
      int copies = Integer.highestOneBit(i);
      int width = WAVELETS / copies;
      for (int j = 0; j < width; j++) {
        haar.set(i, (i - copies) * width + j, (2 * j < width ? 1 : -1) * Math.sqrt(copies));
      }
    }
    return haar;
  }
}
