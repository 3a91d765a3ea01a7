package dev.sonde.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sonde.model.Cases;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned path and the portable one agree with each other, and with the definitions. */
class BackendAgreementTest {
  private final Random random = new Random(1);
  private final RowOps scalar = new ScalarRowOps();
  private final DenseAlgebra[] algebras = {NumericBackend.algebra(), new PortableAlgebra()};

  @BeforeAll
  static void theTunedPathIsInUse() {
    String tuned = "OpenBLAS, vectorised rows";
    assumeTrue(
        "true".equals(System.getenv("CI")) || NumericBackend.describe().equals(tuned),
        "this machine has only " + NumericBackend.describe());
    assertThat(NumericBackend.describe()).isEqualTo(tuned);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 8, 17, 1003})
  void lanesAgreeAndLeaveTheRestAlone(int count) {
    double[] a = random.doubles(count + 5, -310, 20).toArray();
    double[] b = random.doubles(count + 5, -700, 700).map(Math::exp).toArray();

    double[] exps = a.clone();
    double[] logs = b.clone();
    NumericBackend.rowOps().exp(exps, count);
    NumericBackend.rowOps().log(logs, count);
    scalar.exp(a, count);
    scalar.log(b, count);
    for (int i = 0; i < a.length; i++) {
      assertThat(exps[i]).isCloseTo(a[i], within(2 * Math.ulp(a[i])));
      assertThat(logs[i]).isCloseTo(b[i], within(4 * Math.ulp(b[i])));
    }
  }

  @Test
  void expIsExactAtZeroAndVanishesFarAway() {
    double[] values = new double[16];
    Arrays.fill(values, 8, 12, -1e300);
    Arrays.fill(values, 12, 16, Double.NEGATIVE_INFINITY);
    NumericBackend.rowOps().exp(values, 16);
    assertThat(Arrays.copyOf(values, 8)).containsOnly(1);
    assertThat(Arrays.copyOfRange(values, 8, 16)).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 130})
  void bothAlgebrasFactoriseSolveInvertAndMultiply(int n) {
    SimpleMatrix k = SimpleMatrix.wrap(RandomMatrices_DDRM.symmetricPosDef(n, random));
    SimpleMatrix rows = SimpleMatrix.wrap(RandomMatrices_DDRM.rectangle(5, n, random));
    for (DenseAlgebra algebra : algebras) {
      double[][] factor =
          algebra
              .factorise(
                  IntStream.range(0, n)
                      .mapToObj(i -> Arrays.copyOf(k.toArray2()[i], i + 1))
                      .toArray(double[][]::new))
              .orElseThrow();
      SimpleMatrix l = square(factor);
      assertThat(l.mult(l.transpose()).minus(k).elementMaxAbs()).isLessThan(1e-12);

      SimpleMatrix solved = rows.copy();
      algebra.solveEach(
          factor,
          5,
          (i, b) -> System.arraycopy(rows.toArray2()[i], 0, b, 0, n),
          (i, x) -> solved.setRow(i, 0, x));
      assertThat(solved.mult(l.transpose()).minus(rows).elementMaxAbs()).isLessThan(1e-12);

      assertThat(
              square(algebra.invertFactorised(factor))
                  .minus(lower(k.invert().getDDRM()))
                  .elementMaxAbs())
          .isLessThan(1e-12);

      SimpleMatrix sum = rows.copy();
      algebra.addProduct(-2, rows.getDDRM(), l.getDDRM(), sum.getDDRM());
      assertThat(sum.minus(rows.minus(rows.mult(l.transpose()).scale(2))).elementMaxAbs())
          .isLessThan(1e-12);
    }
  }

  @Test
  void anIndefiniteMatrixIsRefused() {
    for (DenseAlgebra algebra : algebras) {
      assertThat(algebra.factorise(new double[][] {{1}, {2, 1}})).isEmpty();
    }
    assertThat(Cholesky.of(new double[][] {{1}, {Double.NaN, 1}})).isEmpty();
  }

  @Test
  void aMatrixTooLargeToKeepIsFactorisedToo() {
    // Brownian motion: K = min(i, j) has a factor of ones.
    double[][] triangle =
        IntStream.rangeClosed(1, 2100)
            .mapToObj(i -> IntStream.rangeClosed(1, i).asDoubleStream().toArray())
            .toArray(double[][]::new);
    assertThat(Cholesky.of(triangle).orElseThrow().row(2099)).containsOnly(1);
  }

  private static SimpleMatrix square(double[][] triangle) {
    return new SimpleMatrix(
        Arrays.stream(triangle)
            .map(row -> Arrays.copyOf(row, triangle.length))
            .toArray(double[][]::new));
  }

  private static SimpleMatrix lower(DMatrixRMaj matrix) {
    return new SimpleMatrix(matrix).elementOp((int i, int j, double value) -> j <= i ? value : 0);
  }

  @Test
  void bothAlgebrasDiagonaliseFromTheLowerTriangle() {
    SimpleMatrix root = new SimpleMatrix(Cases.points(20, 20, 1));
    SimpleMatrix full = root.mult(root.transpose());
    for (DenseAlgebra algebra : List.of(new OpenBlasAlgebra(), new PortableAlgebra())) {
      SimpleMatrix vectors = full.elementOp((int i, int j, double value) -> j > i ? 0 : value);
      SimpleMatrix values = SimpleMatrix.diag(algebra.diagonalise(vectors.getDDRM()));

      assertThat(vectors.transpose().mult(values).mult(vectors).minus(full).elementMaxAbs())
          .isLessThan(1e-10);
    }
  }
}
