package dev.sonde.app.views;

import dev.sonde.config.text.ChartNumbers;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldQuality;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.model.sensitivity.VarianceShare;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The maps of one field, under the inputs' distributions. */
final class FieldViews {
  private static final int POINTS = 1024;

  private final StudyReadModel readModel;
  private final Map<String, String> query;
  private final int field;
  private final FieldEmulator emulator;
  private final ChartCells chartCells;
  private final EmulatedResponse response;
  private final UncertaintyPropagation risk;

  FieldViews(StudyReadModel readModel, Map<String, String> query) {
    this.readModel = readModel;
    this.query = query;
    field = Views.index(query, "field", readModel.study().fields().size());
    emulator = readModel.snapshot().fields().get(field).emulator();
    chartCells = ChartCells.of(CellLayouts.of(readModel.stored(), field, emulator.basis().cells()));
    response = EmulatedResponse.of(emulator).at(chartCells.cells());
    risk =
        UncertaintyPropagation.of(readModel.study().space(), POINTS, readModel.seed("risk"))
            .withFailures(readModel.snapshot()::successProbabilities);
  }

  Object maps() {
    List<UncertaintyPropagation.Spread> spreads = new ArrayList<>();
    risk.spreads(response, new double[] {10, 50, 90}, readModel.parallel(), spreads::add);
    Function<ToDoubleFunction<UncertaintyPropagation.Spread>, double[]> map =
        figure -> ChartNumbers.rounded(spreads.stream().mapToDouble(figure));
    FieldQuality quality =
        FieldQuality.leavingOneOut(emulator, chartCells.cells(), readModel.parallel());
    return Json.object(
        "layout",
        chartCells.layout(),
        "note",
        chartCells.note(),
        "warnings",
        readModel.distributionWarnings(risk.failing()),
        "q2",
        readModel.snapshot().fields().get(field).accuracy().q2(),
        "modes",
        emulator.modes().size(),
        "progress",
        EmulatorViews.progress(readModel, readModel.study().outputs().size() + field),
        "mean",
        map.apply(UncertaintyPropagation.Spread::mean),
        "sd",
        map.apply(UncertaintyPropagation.Spread::sd),
        "p10",
        map.apply(spread -> spread.percentiles()[0]),
        "p50",
        map.apply(spread -> spread.percentiles()[1]),
        "p90",
        map.apply(spread -> spread.percentiles()[2]),
        "r2",
        ChartNumbers.rounded(
            Arrays.stream(chartCells.cells()).mapToDouble(cell -> quality.r2()[cell])));
  }

  /** Each cell's probability of being at or above a value: by default the runs' mean, rounded. */
  Object probability() {
    DoubleSummaryStatistics seen =
        emulator.runs().values().stream()
            .flatMapToDouble(
                values -> Arrays.stream(chartCells.cells()).mapToDouble(cell -> values[cell]))
            .filter(Double::isFinite)
            .summaryStatistics();
    double above =
        query.containsKey("above")
            ? Views.number("above", query.get("above"))
            : ChartNumbers.rounded(
                seen.getAverage(),
                Math.min(Math.abs(seen.getAverage()), seen.getMax() - seen.getMin()));
    return Json.object(
        "above",
        above,
        "probability",
        ChartNumbers.rounded(
            Arrays.stream(
                risk.probabilities(
                    List.of(
                        new UncertaintyPropagation.Condition(
                            response, above, Double.POSITIVE_INFINITY)),
                    readModel.parallel()))));
  }

  Object sobol() {
    return SensitivityViews.sobol(readModel, response, FieldViews::shares);
  }

  Object shapley() {
    return SensitivityViews.shapley(readModel, response, FieldViews::shares);
  }

  private static double[] shares(Stream<VarianceShare> indices) {
    return indices.mapToDouble(index -> Math.rint(100 * index.estimate()) / 100).toArray();
  }
}
