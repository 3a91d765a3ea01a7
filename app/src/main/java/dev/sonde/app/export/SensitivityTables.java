package dev.sonde.app.export;

import dev.sonde.app.status.FailureWarnings;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.ShapleyAnalysis;
import dev.sonde.model.sensitivity.SobolAnalysis;
import dev.sonde.model.sensitivity.VarianceShare;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Sobol indices and Shapley effects that {@code export} writes: a row per output and input, or
 * a map.
 */
public record SensitivityTables(
    StoredStudy stored,
    ExportOptions options,
    Terminal terminal,
    CsvWriter csv,
    Parallel parallel) {
  public static final List<String> NAMES = List.of("sobol", "shapley");

  private static final List<String> SOBOL_COLUMNS =
      List.of("first", "total", "first_lower", "first_upper", "total_lower", "total_upper");
  private static final List<String> SHAPLEY_COLUMNS = List.of("effect", "lower", "upper");

  /** Hands the sink each cell's figures: for each input, one for each column. */
  private interface Estimator {
    void estimate(EmulatedResponse response, Consumer<List<List<Double>>> sink);
  }

  public void write(String name) {
    InputSpace space = stored.study().space();
    Seed seed = new Seed(stored.study().seed()).branch(name);
    if (name.equals("sobol")) {
      CorrelatedInputs.refuseSobol(space);
      write(SOBOL_COLUMNS, InputWarnings.of(stored).ofIndices(), cells -> sobol(space, seed));
    } else {
      write(
          SHAPLEY_COLUMNS,
          InputWarnings.unexplained(stored).ofDistributions(),
          cells -> shapley(ShapleyAnalysis.of(space, cells, seed, parallel)));
    }
  }

  private Estimator sobol(InputSpace space, Seed seed) {
    return (response, sink) ->
        SobolAnalysis.of(
            response,
            space,
            seed,
            parallel,
            indices ->
                sink.accept(
                    IntStream.range(0, space.dimension())
                        .mapToObj(k -> figures(indices.first().get(k), indices.total().get(k)))
                        .toList()));
  }

  private Estimator shapley(ShapleyAnalysis analysis) {
    return (response, sink) ->
        analysis.effects(
            response,
            parallel,
            effects ->
                sink.accept(
                    effects.stream()
                        .map(effect -> rounded(effect.estimate(), effect.lower(), effect.upper()))
                        .toList()));
  }

  /** {@code forCells} gives the estimator for responses of so many cells. */
  private void write(List<String> columns, List<String> warnings, IntFunction<Estimator> forCells) {
    Study study = stored.study();
    List<String> inputs = study.space().names();
    int[] varied = study.space().varied();
    if (options.field == null && !study.outputs().isEmpty()) {
      List<Emulator> emulators = checkedSnapshot(warnings).emulators();
      Estimator estimator = forCells.apply(1);
      csv.parts(List.of("output", "input"), columns);
      for (int j = 0; j < emulators.size(); j++) {
        String output = study.outputNames().get(j);
        estimator.estimate(
            EmulatedResponse.of(emulators.get(j)),
            figures ->
                Arrays.stream(varied)
                    .forEach(k -> csv.parts(List.of(output, inputs.get(k)), figures.get(k))));
      }
      return;
    }
    int field = study.fieldIndex(options.field);
    EmulatedResponse response =
        EmulatedResponse.of(checkedSnapshot(warnings).fields().get(field).emulator());
    CellTable rows =
        new CellTable(
            csv,
            CellLayouts.of(stored, field, response.cells()),
            Arrays.stream(varied)
                .mapToObj(inputs::get)
                .flatMap(input -> columns.stream().map(column -> column + "_" + input))
                .toList());
    forCells
        .apply(response.cells())
        .estimate(
            response,
            figures ->
                rows.accept(
                    Arrays.stream(varied).mapToObj(figures::get).flatMap(List::stream).toList()));
  }

  /** The emulators, after these warnings and any about failed runs. */
  private Snapshot checkedSnapshot(List<String> warnings) {
    Snapshot snapshot = stored.snapshot();
    Stream.of(warnings, FailureWarnings.ofIndices(stored.study(), snapshot))
        .flatMap(List::stream)
        .forEach(warning -> terminal.say("Warning: " + warning));
    return snapshot;
  }

  private static List<Double> figures(VarianceShare first, VarianceShare total) {
    return rounded(
        first.estimate(),
        total.estimate(),
        first.lower(),
        first.upper(),
        total.lower(),
        total.upper());
  }

  /** To four decimals, which is finer than the sampling error. */
  private static List<Double> rounded(double... shares) {
    return Arrays.stream(shares).mapToObj(share -> Math.rint(1e4 * share) / 1e4).toList();
  }
}
