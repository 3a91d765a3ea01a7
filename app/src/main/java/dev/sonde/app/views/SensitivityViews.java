package dev.sonde.app.views;

import dev.sonde.app.export.CorrelatedInputs;
import dev.sonde.app.status.FailureWarnings;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.ShapleyAnalysis;
import dev.sonde.model.sensitivity.SobolAnalysis;
import dev.sonde.model.sensitivity.VarianceShare;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Each input's Sobol indices and Shapley effect, for a number or a field. {@code shown} turns an
 * input's shares, one for each cell, into what is drawn.
 */
final class SensitivityViews {
  private SensitivityViews() {}

  static Object sobol(
      StudyReadModel readModel,
      EmulatedResponse response,
      Function<Stream<VarianceShare>, Object> shown) {
    CorrelatedInputs.refuseSobol(readModel.study().space());
    List<SobolAnalysis.Indices> cells = new ArrayList<>();
    SobolAnalysis.roughly(
        response,
        readModel.study().space(),
        readModel.seed("sobol"),
        readModel.parallel(),
        cells::add);
    List<String> names = readModel.study().space().names();
    return Json.object(
        "warnings",
        warnings(readModel, readModel.inputWarnings().ofIndices()),
        "inputs",
        Arrays.stream(readModel.study().space().varied())
            .mapToObj(
                k ->
                    Json.object(
                        "name",
                        names.get(k),
                        "first",
                        shown.apply(cells.stream().map(cell -> cell.first().get(k))),
                        "total",
                        shown.apply(cells.stream().map(cell -> cell.total().get(k)))))
            .toList());
  }

  static Object shapley(
      StudyReadModel readModel,
      EmulatedResponse response,
      Function<Stream<VarianceShare>, Object> shown) {
    InputSpace space = readModel.study().space();
    List<List<VarianceShare>> cells = new ArrayList<>();
    ShapleyAnalysis.roughly(
            space, response.cells(), readModel.seed("shapley"), readModel.parallel())
        .effects(response, readModel.parallel(), cells::add);
    return Json.object(
        "warnings",
        warnings(readModel, readModel.unexplainedTies().ofDistributions()),
        "inputs",
        Arrays.stream(space.varied())
            .mapToObj(
                k ->
                    Json.object(
                        "name", space.names().get(k),
                        "effect", shown.apply(cells.stream().map(cell -> cell.get(k)))))
            .toList());
  }

  private static List<String> warnings(StudyReadModel readModel, List<String> ofInputs) {
    return Stream.concat(
            ofInputs.stream(),
            FailureWarnings.ofIndices(readModel.study(), readModel.snapshot()).stream())
        .toList();
  }
}
