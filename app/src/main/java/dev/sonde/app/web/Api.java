package dev.sonde.app.web;

import dev.sonde.app.study.Exchange;
import dev.sonde.app.study.Predictions;
import dev.sonde.app.study.StoredStudy;
import dev.sonde.app.study.Telling;
import dev.sonde.app.views.Json;
import dev.sonde.app.views.RunViews;
import dev.sonde.app.views.Sight;
import dev.sonde.config.RunTable;
import dev.sonde.config.Study;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes under /api/v1 that read a study, or ask and tell. */
record Api(Lookout lookout) {
  private static final int MOST_POINTS = 20_000;

  Object run(int number) {
    return RunViews.inFull(find(lookout.sight().value().stored(), number));
  }

  static Run find(StoredStudy stored, int number) {
    return stored.runs().stream()
        .filter(run -> run.number() == number)
        .findFirst()
        .orElseThrow(() -> new Refusal(404, "NotFound", "The study has no run " + number + "."));
  }

  Object predict(Body body) {
    InputSpace space = lookout.sight().value().study().space();
    List<Body> given = body.only(List.of("points")).get("points").list();
    if (given.size() > MOST_POINTS) {
      throw body.get("points")
          .bad("has more than the limit of %d; send them in parts".formatted(MOST_POINTS));
    }
    List<Map<String, Double>> points =
        given.stream().map(point -> inputs(point, space, true)).toList();
    Sight sight = lookout.fitted().value();
    Predictions predictions = new Predictions(sight.study(), sight.snapshot(), sight::answer);
    List<String> columns = predictions.columns();
    return Json.object(
        "predictions",
        predictions.rows(points).stream()
            .map(
                row ->
                    Json.object(
                        IntStream.range(0, row.size())
                            .boxed()
                            .flatMap(k -> Stream.of(columns.get(k), row.get(k)))
                            .toArray()))
            .toList(),
        "warnings",
        space.inputs().stream()
            .filter(
                input ->
                    points.stream()
                        .anyMatch(
                            point -> !input.contains(point.getOrDefault(input.name(), Double.NaN))))
            .map(
                input ->
                    input.name() + " is outside its range; the emulator is extrapolating there.")
            .toList());
  }

  Object ask(Body body) {
    Body count = body.only(List.of("count")).get("count");
    List<String> notes = new ArrayList<>();
    List<Run> asked =
        new Exchange(lookout.folder(), notes::add)
            .ask(
                count.isGiven()
                    ? count.whole()
                    : lookout.sight().value().study().batch().orElse(1));
    return Json.object(
        "runs",
        asked.stream()
            .map(run -> Json.object("run", run.number(), "inputs", run.inputs()))
            .toList(),
        "warnings",
        notes);
  }

  Object tell(Body body) {
    Study study = lookout.sight().value().study();
    List<RunTable.Row> rows =
        body.only(List.of("runs")).get("runs").list().stream()
            .map(run -> row(run.only(List.of("run", "inputs", "outputs")), study))
            .toList();
    Telling telling =
        new Exchange(lookout.folder(), note -> {}).tell(RunTable.vetted(rows, study.fields()));
    return Json.object("taken", telling.taken(), "repeated", telling.repeated());
  }

  /** An output that is null marks a failed run; one that is left out is more likely a slip. */
  private static RunTable.Row row(Body run, Study study) {
    List<String> names =
        Stream.concat(study.outputNames().stream(), study.fieldNames().stream()).toList();
    boolean none = run.get("outputs").node().isNull();
    Body outputs = none ? run.get("outputs") : run.get("outputs").only(names);
    Map<String, Double> values = new LinkedHashMap<>();
    Map<String, double[]> fields = new LinkedHashMap<>();
    String failure = "";
    for (String name : names) {
      Body value = outputs.get(name);
      if (none || value.node().isNull()) {
        failure = failure.isEmpty() ? "no value for " + name : failure;
      } else if (study.fieldNames().contains(name)) {
        fields.put(
            name,
            FieldFile.checked(
                value.list().stream()
                    .mapToDouble(cell -> cell.isGiven() ? cell.number() : Double.NaN)
                    .toArray(),
                value.place()));
      } else {
        values.put(name, value.number());
      }
    }
    return new RunTable.Row(
        run.place(),
        Optional.of(run.get("run")).filter(Body::isGiven).map(Body::whole),
        run.get("inputs").isGiven() ? inputs(run.get("inputs"), study.space(), false) : Map.of(),
        values,
        fields,
        failure);
  }

  private static Map<String, Double> inputs(Body point, InputSpace space, boolean whole) {
    point.only(space.names());
    Map<String, Double> values = new LinkedHashMap<>();
    space.inputs().stream()
        .filter(input -> whole || point.get(input.name()).isGiven())
        .forEach(input -> values.put(input.name(), point.get(input.name()).valueOf(input)));
    return values;
  }
}
