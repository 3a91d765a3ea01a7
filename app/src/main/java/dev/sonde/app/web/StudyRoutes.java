package dev.sonde.app.web;

import dev.sonde.app.export.PosteriorTable;
import dev.sonde.app.export.PredictionTable;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.status.PointWarnings;
import dev.sonde.app.views.Json;
import dev.sonde.app.views.RunViews;
import dev.sonde.app.views.StudyReadModel;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.requests.Reply;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.model.fields.CellStatistic;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes under /api/v1 that read a study, or ask and tell. */
record StudyRoutes(ViewCache cache, StudyClient client) {
  private static final int MOST_POINTS = 20_000;
  private static final int LONGEST_REASON = 500;

  Object run(int number) {
    StoredStudy stored = cache.readModel().value().stored();
    return RunViews.inFull(stored.study(), find(stored, number), cache.pending().value());
  }

  static Run find(StoredStudy stored, int number) {
    return stored.runs().stream()
        .filter(run -> run.number() == number)
        .findFirst()
        .orElseThrow(
            () -> new HttpException(404, "NotFound", "The study has no run " + number + "."));
  }

  Object predict(RequestBody body) {
    InputSpace space = cache.readModel().value().study().space();
    List<RequestBody> given = body.only(List.of("points", "stat")).get("points").list();
    Optional<CellStatistic> only =
        Optional.of(body.get("stat"))
            .filter(RequestBody::isGiven)
            .map(
                stat ->
                    PredictionTable.statistic(
                        stat.node().asText(), "stat", "mean, sd, q025 or q975"));
    if (given.size() > MOST_POINTS) {
      throw body.get("points")
          .bad("has more than the limit of %d; send them in parts".formatted(MOST_POINTS));
    }
    Optional<InferredInputs> inferred =
        PosteriorTable.leftOut(
            cache.readModel().value().study(),
            name ->
                given.stream().anyMatch(point -> point.only(space.names()).get(name).isGiven()));
    if (inferred.isPresent() && !given.isEmpty()) {
      return posterior(inferred.get(), given, only);
    }
    List<Map<String, Double>> points =
        given.stream().map(point -> inputs(point, space, true)).toList();
    StudyReadModel model = cache.fitted().value();
    PredictionTable predictions =
        only.map(statistic -> new PredictionTable(model.study(), model.snapshot(), statistic))
            .orElseGet(() -> new PredictionTable(model.study(), model.snapshot(), model::answer));
    return predictions(predictions.columns(), predictions.rows(points), warnings(model, points));
  }

  private Object posterior(
      InferredInputs inferred, List<RequestBody> given, Optional<CellStatistic> only) {
    InputSpace space = inferred.given();
    List<Map<String, Double>> points = new ArrayList<>();
    for (RequestBody point : given) {
      point.only(space.names());
      points.add(
          space.inputs().stream()
              .collect(
                  Collectors.toMap(Input::name, input -> point.get(input.name()).valueOf(input))));
    }
    StudyReadModel model = cache.fitted().value();
    PosteriorTable table =
        new PosteriorTable(model.study(), inferred, model.snapshot(), model.answer(), only);
    return predictions(
        table.columns(),
        points.stream().map(table::row).toList(),
        Stream.concat(
                Stream.concat(
                    PointWarnings.ofInputs(space, points, StudyRoutes::places).stream(),
                    table.warnings(points, StudyRoutes::places).stream()),
                AnswerSummaries.of(model.stored(), model.answer()).stream()
                    .flatMap(summary -> summary.warnings().stream()))
            .toList());
  }

  private static Object predictions(
      List<String> columns, List<List<Object>> rows, List<String> warnings) {
    return Json.object(
        "predictions",
        rows.stream()
            .map(
                row ->
                    Json.object(
                        IntStream.range(0, row.size())
                            .boxed()
                            .flatMap(k -> Stream.of(columns.get(k), row.get(k)))
                            .toArray()))
            .toList(),
        "warnings",
        warnings);
  }

  private static String places(int[] indices) {
    return "at %s, first points[%d]"
        .formatted(TextFormat.count(indices.length, "point"), indices[0]);
  }

  private static List<String> warnings(StudyReadModel model, List<Map<String, Double>> points) {
    InputSpace space = model.study().space();
    List<String> others =
        new PointWarnings(space, model.snapshot(), model.inputWarnings())
            .at(points, StudyRoutes::places);
    return Stream.concat(
            PointWarnings.ofInputs(space, points, StudyRoutes::places).stream(), others.stream())
        .toList();
  }

  Object ask(RequestBody body) {
    RequestBody count = body.only(List.of("count")).get("count");
    Study study = cache.readModel().value().study();
    List<String> notes = new ArrayList<>();
    Reply.Asked asked =
        client.ask(count.isGiven() ? count.whole() : study.batch().orElse(1), notes::add);
    return Json.object(
        "runs",
        asked.runs().stream().map(run -> RunViews.asked(study, run)).toList(),
        "warnings",
        notes);
  }

  Object tell(RequestBody body) {
    Study study = cache.readModel().value().study();
    // A client may send back what it was asked, with the outputs added.
    List<String> keys =
        study.listsSeeds()
            ? List.of("run", "inputs", "outputs", "reason", Placeholders.SEED)
            : List.of("run", "inputs", "outputs", "reason");
    List<RunTable.Row> rows =
        body.only(List.of("runs")).get("runs").list().stream()
            .map(run -> row(run.only(keys), study))
            .toList();
    Reply.Told told = client.tell(RunTable.withValidFields(rows, study.fields()), note -> {});
    return Json.object("taken", told.taken(), "repeated", told.repeated());
  }

  /** An output that is null marks a failed run; one that is left out is more likely a slip. */
  private static RunTable.Row row(RequestBody run, Study study) {
    List<String> names =
        Stream.concat(study.outputNames().stream(), study.fieldNames().stream()).toList();
    boolean none = run.get("outputs").node().isNull();
    RequestBody outputs = none ? run.get("outputs") : run.get("outputs").only(names);
    Map<String, Double> values = new LinkedHashMap<>();
    Map<String, double[]> fields = new LinkedHashMap<>();
    String failure = "";
    for (String name : names) {
      RequestBody value = outputs.get(name);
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
    String reason = run.get("reason").node().asText("").replaceAll("\\p{Cc}+", " ").strip();
    if (!failure.isEmpty() && !reason.isEmpty()) {
      failure = reason.substring(0, Math.min(LONGEST_REASON, reason.length()));
    }
    return new RunTable.Row(
        run.place(),
        Optional.of(run.get("run")).filter(RequestBody::isGiven).map(RequestBody::whole),
        run.get("inputs").isGiven() ? inputs(run.get("inputs"), study.space(), false) : Map.of(),
        values,
        fields,
        failure);
  }

  private static Map<String, Double> inputs(RequestBody point, InputSpace space, boolean whole) {
    point.only(space.names());
    Map<String, Double> values = new LinkedHashMap<>();
    space.inputs().stream()
        .filter(input -> (whole && input.category().isEmpty()) || point.get(input.name()).isGiven())
        .forEach(input -> values.put(input.name(), point.get(input.name()).valueOf(input)));
    return values;
  }
}
