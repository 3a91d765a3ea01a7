package dev.sonde.app.export;

import dev.sonde.app.status.FailureWarnings;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.RangeNotes;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.model.probability.ScalarRisk;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.FieldMisfit;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.model.space.NormalScores;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables that {@code export} makes of how outputs vary under the inputs' distributions. */
public final class RiskTables {
  public static final List<String> NAMES = List.of("risk", "maps", "misfit");

  /** How many inputs are sampled in search of a misfit below {@code --misfit-below}. */
  private static final int MISFIT_CANDIDATES = 16_384;

  private static final int FEWEST_BELOW_MISFIT = 50;
  private static final double MOST_FAILING = 0.999;

  private final StoredStudy stored;
  private final Study study;
  private final ExportOptions options;
  private final Terminal terminal;
  private final CsvWriter csv;
  private final Parallel parallel;
  private final Seed seed;
  private final double[] percentiles;
  private final List<OutputInterval> intervals;

  public RiskTables(
      StoredStudy stored, ExportOptions options, Terminal terminal, Parallel parallel) {
    this.stored = stored;
    this.study = stored.study();
    this.options = options;
    this.terminal = terminal;
    this.csv = new CsvWriter(terminal.out());
    this.parallel = parallel;
    seed = new Seed(study.seed()).branch("risk");
    percentiles =
        options.percentiles.isEmpty()
            ? new double[] {10, 50, 90}
            : options.percentiles.stream().mapToDouble(p -> p).toArray();
    if (!Arrays.stream(percentiles).allMatch(p -> p >= 0 && p <= 100)) {
      throw new BadInputException("--percentiles must lie between 0 and 100, as in 5,50,95.");
    }
    intervals = OutputInterval.all(options.between, study);
  }

  public void write(String name) {
    if (name.equals("misfit")
        ? options.observed == null
        : (options.observed == null) != (options.misfitBelow == null)) {
      throw new BadInputException(
          name.equals("misfit")
              ? "misfit needs a map: give --observed NAME=FILE."
              : "--observed and --misfit-below go together; `export misfit` helps to choose a limit.");
    }
    switch (name) {
      case "risk" -> scalars();
      case "maps" -> maps();
      default -> misfits();
    }
  }

  private void scalars() {
    if (study.outputs().isEmpty()
        || options.field != null
        || intervals.stream().anyMatch(asked -> study.fieldNames().contains(asked.output()))) {
      throw new BadInputException(
          "risk is for outputs that are numbers; for a field, export maps.");
    }
    Snapshot snapshot = stored.snapshot();
    UncertaintyPropagation all = sample(snapshot, 1).withFailures(snapshot::successProbabilities);
    UncertaintyPropagation points = conditioned(all);
    ScalarRisk risk =
        new ScalarRisk(
            all,
            options.misfitBelow == null
                ? Optional.of(new NormalScores(study.space()))
                : Optional.empty(),
            snapshot::successProbabilities,
            options.givenSuccess,
            parallel);
    new ScalarRiskTable(
            study, snapshot, risk, percentiles, csv, warning -> terminal.say("Warning: " + warning))
        .write(columns(), points, intervals);
  }

  private void maps() {
    String implied =
        intervals.stream()
            .map(OutputInterval::output)
            .filter(study.fieldNames()::contains)
            .findFirst()
            .orElse(null);
    int field = study.fieldIndex(options.field == null ? implied : options.field);
    Snapshot snapshot = stored.snapshot();
    EmulatedResponse response = response(snapshot, study.fieldNames().get(field));
    UncertaintyPropagation risk =
        conditioned(
            sample(snapshot, response.cells()).withFailures(snapshot::successProbabilities));
    PrimitiveIterator.OfDouble probabilities =
        Arrays.stream(probabilities(risk, snapshot, response.cells())).iterator();
    CellLayout layout = CellLayouts.of(stored, field, response.cells());
    Consumer<List<Double>> rows =
        options.netcdf == null
            ? new CellTable(csv, layout, columns())
            : new NetcdfMaps(layout, columns());
    risk.spreads(
        response,
        percentiles,
        parallel,
        spread -> rows.accept(figures(spread, probabilities.nextDouble())));
    if (options.netcdf != null && rows instanceof NetcdfMaps maps) {
      String name = study.fieldNames().get(field);
      maps.write(options.netcdf, name, study.text().unit(name));
      terminal.say("Wrote %s, with %s.".formatted(options.netcdf, TextFormat.list(columns())));
    }
  }

  private void misfits() {
    Snapshot snapshot = stored.snapshot();
    FieldMisfit misfit = misfit(snapshot);
    double[][] points =
        UncertaintyPropagation.of(study.space(), MISFIT_CANDIDATES / 4, seed).points();
    double[] misfits = misfit.at(points);
    warn(FailureWarnings.ofMisfits(snapshot.failingShare(points)));
    csv.row(Stream.concat(study.space().names().stream(), Stream.of("misfit")).toList());
    for (int i = 0; i < points.length; i++) {
      csv.row(
          Stream.concat(
                  study.space().shown(study.space().fromUnit(points[i])).values().stream(),
                  Stream.of(misfits[i]))
              .toList());
    }
  }

  private void warn(List<String> warnings) {
    Stream.of(
            warnings,
            InputWarnings.unexplained(stored).ofDistributions(),
            RangeNotes.warnings(study.space()))
        .flatMap(List::stream)
        .forEach(warning -> terminal.say("Warning: " + warning));
  }

  /** The sample that the figures are taken over, after any warnings about it. */
  private UncertaintyPropagation conditioned(UncertaintyPropagation all) {
    if (!options.givenSuccess) {
      warn(FailureWarnings.ofDistributions(all.failing()));
      return all;
    }
    if (all.failing() > MOST_FAILING) {
      throw new BadInputException(
          "Runs are expected to fail for nearly all of these inputs, which leaves too few for --given-success; narrow the inputs to where runs succeed.");
    }
    warn(FailureWarnings.ofSuccesses(all.failing()));
    return all.givenSuccess();
  }

  private UncertaintyPropagation sample(Snapshot snapshot, int cells) {
    int size = UncertaintyPropagation.sampleSize(cells);
    if (options.misfitBelow == null) {
      return UncertaintyPropagation.of(study.space(), size, seed);
    }
    double[][] low =
        misfit(snapshot)
            .below(
                options.misfitBelow,
                UncertaintyPropagation.of(study.space(), MISFIT_CANDIDATES, seed).points());
    String found =
        "%d of %d inputs have a misfit of at most %s"
            .formatted(low.length, MISFIT_CANDIDATES, NumberText.format(options.misfitBelow));
    if (low.length < FEWEST_BELOW_MISFIT) {
      throw new BadInputException(
          found
              + ", and at least %d are needed; raise --misfit-below."
                  .formatted(FEWEST_BELOW_MISFIT));
    }
    terminal.say(found + ".");
    return new UncertaintyPropagation(Arrays.copyOf(low, Math.min(size, low.length)), seed);
  }

  private FieldMisfit misfit(Snapshot snapshot) {
    NamedFile given = NamedFile.of("--observed", String.valueOf(options.observed));
    FieldRuns runs = snapshot.fields().get(study.fieldIndex(given.name())).emulator().runs();
    double[] map =
        FieldFile.read(
            given.file(),
            Optional.of(runs.cells()),
            Optional.ofNullable(
                CellLayouts.of(stored, study.fieldIndex(given.name()), runs.cells()).grid()));
    TestFields.requireCells(given.file(), map.length, runs.cells());
    if (!runs.values().stream()
        .allMatch(field -> Double.isFinite(FieldMisfit.between(field, map)))) {
      throw new BadInputException(
          given.file()
              + " has no usable value in any cell that the runs have; check its order and its mask.");
    }
    FieldMisfit misfit = FieldMisfit.of(runs, map, study.space().categories(), seed, parallel);
    var seen = Arrays.stream(misfit.fit().emulator().data().values()).summaryStatistics();
    terminal.say(
        "The runs' misfits span %s to %s, and are emulated with Q² %s."
            .formatted(
                TextFormat.rounded(seen.getMin(), 3),
                TextFormat.rounded(seen.getMax(), 3),
                TextFormat.q2(misfit.fit().accuracy().q2())));
    return misfit;
  }

  /** For each cell, the probability that every {@code --between} holds; NaN if none was given. */
  private double[] probabilities(UncertaintyPropagation risk, Snapshot snapshot, int cells) {
    List<UncertaintyPropagation.Condition> conditions = new ArrayList<>();
    for (OutputInterval asked : intervals) {
      EmulatedResponse response = response(snapshot, asked.output());
      if (response.cells() != 1 && response.cells() != cells) {
        throw new BadInputException(
            "--between: %s has %d cells, and the map has %d; only fields on the same cells can be joined."
                .formatted(asked.output(), response.cells(), cells));
      }
      conditions.add(new UncertaintyPropagation.Condition(response, asked.lower(), asked.upper()));
    }
    double[] found =
        conditions.isEmpty() ? new double[] {Double.NaN} : risk.probabilities(conditions, parallel);
    return IntStream.range(0, cells).mapToDouble(cell -> found[cell % found.length]).toArray();
  }

  private EmulatedResponse response(Snapshot snapshot, String name) {
    int number = study.outputNames().indexOf(name);
    return number >= 0
        ? EmulatedResponse.of(snapshot.emulators().get(number))
        : EmulatedResponse.of(snapshot.fields().get(study.fieldIndex(name)).emulator());
  }

  private List<String> columns() {
    List<String> columns = new ArrayList<>(List.of("mean", "sd"));
    Arrays.stream(percentiles)
        .forEach(percentile -> columns.add("p" + NumberText.format(percentile)));
    columns.addAll(intervals.isEmpty() ? List.of() : List.of("probability"));
    return columns;
  }

  private List<Double> figures(UncertaintyPropagation.Spread spread, double probability) {
    List<Double> figures = new ArrayList<>(List.of(spread.mean(), spread.sd()));
    Arrays.stream(spread.percentiles()).forEach(figures::add);
    figures.addAll(intervals.isEmpty() ? List.of() : List.of(probability));
    return figures;
  }
}
