package dev.sonde.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SystemBlasAlgebraTest {
  private final DenseAlgebra portable = new PortableAlgebra();

  /** By its path, since the bare name would find the bundled library once that is loaded. */
  private static SystemBlasAlgebra installed() {
    // The bundled one goes first, or its bindings would be linked to this one in later tests.
    NumericBackend.algebra();
    Optional<Path> library =
        Stream.of(
                "/usr/lib/x86_64-linux-gnu/libopenblas.so.0",
                "/usr/lib/aarch64-linux-gnu/libopenblas.so.0",
                "/usr/lib64/libopenblasp.so.0")
            .map(Path::of)
            .filter(Files::exists)
            .findFirst();
    assumeTrue(
        library.isPresent() || "true".equals(System.getenv("CI")), "libopenblas0 is missing");
    return new SystemBlasAlgebra(library.orElseThrow().toString());
  }

  @Test
  void itHasOneThreadAndAgreesWithThePortablePathWhileThreadsShareIt() {
    SystemBlasAlgebra system = installed();

    assertThat(system.threads()).isOne();
    assertThat(IntStream.range(0, 16).parallel().mapToObj(i -> AlgebraCheck.passes(system)))
        .containsOnly(true);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "5, 3, 7", "2, 130, 9", "4, 3, 0", "0, 3, 2"})
  void productsOfAnyShapeAgree(int rows, int columns, int inner) {
    Random random = new Random(1);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangle(rows, inner, random);
    DMatrixRMaj b = RandomMatrices_DDRM.rectangle(columns, inner, random);
    DMatrixRMaj expected = RandomMatrices_DDRM.rectangle(rows, columns, random);
    DMatrixRMaj actual = expected.copy();

    portable.addProduct(-2, a, b, expected);
    installed().addProduct(-2, a, b, actual);

    assertThat(actual.data).containsExactly(expected.data, within(1e-12));
  }

  @Test
  void moreVectorsThanOneBlockAreEachSolved() {
    double[] solved = new double[5000];

    // L(x, y)ᵀ = (2i, 5i)ᵀ gives x = i and y = i.
    installed()
        .solveEach(
            new double[][] {{2}, {1, 4}},
            solved.length,
            (i, b) -> {
              b[0] = 2 * i;
              b[1] = 5 * i;
            },
            (i, x) -> solved[i] = x[1]);

    assertThat(solved)
        .containsExactly(IntStream.range(0, solved.length).asDoubleStream().toArray());
  }

  @Test
  void anIndefiniteMatrixIsRefusedAndAnEmptyOneIsNot() {
    assertThat(installed().factorise(new double[][] {{1}, {2, 1}})).isEmpty();
    assertThat(installed().factorise(new double[0][])).isPresent();
  }

  @Test
  void buildsThatWouldGiveWrongNumbersAreRefused() {
    assertThatThrownBy(
            () -> SystemBlasAlgebra.checkBuild(1, "OpenBLAS 0.3.21 USE64BITINT DYNAMIC_ARCH"))
        .hasMessageContaining("64-bit");
    assertThatThrownBy(
            () -> SystemBlasAlgebra.checkBuild(0, "OpenBLAS 0.3.15 DYNAMIC_ARCH SINGLE_THREADED"))
        .hasMessageContaining("serial");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"factorise", "invertFactorised", "solveEach", "addProduct", "diagonalise"})
  void theCheckFindsAFaultInAnyOneOperation(String operation) {
    Object faulty =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {DenseAlgebra.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals(operation)) {
                if (arguments[0] instanceof double[][] triangle) {
                  double[][] changed =
                      Arrays.stream(triangle).map(double[]::clone).toArray(double[][]::new);
                  changed[9][3] += 1e-6;
                  arguments[0] = changed;
                } else if (arguments[0] instanceof DMatrixRMaj matrix) {
                  matrix.add(9, 3, 1e-6);
                } else {
                  arguments[0] = (double) arguments[0] + 1e-6;
                }
              }
              return method.invoke(portable, arguments);
            });

    assertThat(AlgebraCheck.passes((DenseAlgebra) faulty)).isFalse();
  }
}
