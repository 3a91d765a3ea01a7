package dev.sonde.app.views;

import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.SobolAnalysis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each input's Sobol indices, for a number or a field. */
final class SobolView {
  private SobolView() {}

  /** {@code shown} is given one index for each cell. */
  static Object of(
      StudyReadModel sight,
      EmulatedResponse response,
      Function<Stream<SobolAnalysis.Index>, Object> shown) {
    List<SobolAnalysis.Indices> cells = new ArrayList<>();
    SobolAnalysis.roughly(
        response, sight.study().space(), sight.seed("sobol"), sight.parallel(), cells::add);
    List<String> names = sight.study().space().names();
    return Json.object(
        "inputs",
        IntStream.range(0, names.size())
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
}
