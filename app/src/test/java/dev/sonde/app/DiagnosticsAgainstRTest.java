package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.mcmc.Convergence;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsAgainstRTest {
  /** coda's multivariate factor has the parameters where Brooks and Gelman have the chains. */
  private static final String SCRIPT =
      """
      draws <- as.matrix(read.table(commandArgs(TRUE)[1]))
      n <- nrow(draws) / 4
      each <- function(f) apply(draws, 2, function(x) f(matrix(x, n, 4)))
      chains <- lapply(0:3, function(c) coda::mcmc(draws[c * n + 1:n, ]))
      coda <- coda::gelman.diag(coda::mcmc.list(chains), autoburnin = FALSE)$mpsrf
      lambda <- (coda^2 - (n - 1) / n) / (1 + 1 / ncol(draws))
      cat(sprintf("%.15g", c(max(each(posterior::rhat)), min(each(posterior::ess_bulk)),
        min(each(posterior::ess_tail)), sqrt((n - 1) / n + lambda * 5 / 4))))
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"500, 0, 0", "301, 0.9, 0", "200, -0.6, 0", "250, 0.5, 1.5"})
  @Tag("system")
  void theDiagnosticsMatchThePosteriorPackage(int length, double autocorrelation, double shift)
      throws IOException, InterruptedException {
    Needs.rPackages("posterior", "coda");
    Random random = new Random(length);
    List<List<double[]>> chains = new ArrayList<>();
    for (int chain = 0; chain < 4; chain++) {
      List<double[]> draws = new ArrayList<>();
      double x = 0;
      double y = 0;
      for (int i = 0; i < length; i++) {
        x = autocorrelation * x + random.nextGaussian();
        y = autocorrelation * y + random.nextGaussian();
        // The second is skewed and has ties.
        draws.add(new double[] {x + (chain == 0 ? shift : 0), Math.rint(50 * Math.exp(y / 2))});
      }
      chains.add(draws);
    }
    Path table =
        Files.write(
            folder.resolve("draws"),
            chains.stream().flatMap(List::stream).map(draw -> draw[0] + " " + draw[1]).toList());
    Process r =
        new ProcessBuilder(
                "Rscript",
                Files.writeString(folder.resolve("check.R"), SCRIPT).toString(),
                table.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String printed = new String(r.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(r.waitFor()).isZero();
    double[] expected =
        Arrays.stream(printed.strip().split(" ", -1)).mapToDouble(Double::parseDouble).toArray();

    Convergence found = Convergence.of(chains);
    double[] actual = {found.rhat(), found.bulk(), found.tail(), found.brooksGelman()};
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i]).as("figure %d", i).isCloseTo(expected[i], withinPercentage(1e-6));
    }
  }
}
