package dev.sonde.app.export;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.nroy.PairTable;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.Run;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The tables that {@code export} makes of a history match. */
public record MatchTables(StoredStudy stored, MatchAnswer answer, CsvWriter csv) {
  public static final List<String> NAMES =
      List.of("nroy", "ranges", "pairs", "targets", "best", "fractions");

  public void write(String name) {
    switch (name) {
      case "nroy" -> sample();
      case "ranges" -> ranges();
      case "pairs" -> pairs();
      case "targets" -> targets();
      case "best" -> best();
      default -> fractions();
    }
  }

  private void sample() {
    InputSpace space = stored.study().space();
    csv.parts(space.names(), List.of("implausibility"));
    answer
        .sample()
        .forEach(
            scored ->
                csv.parts(
                    space.fromUnit(scored.point()).values(), List.of(scored.implausibility())));
  }

  private void ranges() {
    csv.row(List.of("input", "lower", "upper", "share"));
    List<Input> inputs = stored.study().space().inputs();
    for (int k = 0; k < inputs.size() && !answer.sample().isEmpty(); k++) {
      DoubleSummaryStatistics span = answer.span(k);
      csv.row(
          List.of(
              inputs.get(k).name(),
              inputs.get(k).fromUnit(span.getMin()),
              inputs.get(k).fromUnit(span.getMax()),
              span.getMax() - span.getMin()));
    }
  }

  private void pairs() {
    csv.row(List.of("x", "y", "x_value", "y_value", "implausibility", "depth"));
    for (PairTable pair : answer.pairs()) {
      Input x = stored.study().space().inputs().get(pair.x());
      Input y = stored.study().space().inputs().get(pair.y());
      for (int row = 0; row < PairTable.BINS; row++) {
        for (int column = 0; column < PairTable.BINS; column++) {
          double least = pair.least()[row][column];
          csv.row(
              List.of(
                  x.name(),
                  y.name(),
                  PairTable.value(x, column),
                  PairTable.value(y, row),
                  Double.isFinite(least) ? least : Double.NaN,
                  pair.depth()[row][column]));
        }
      }
    }
  }

  private void targets() {
    csv.row(List.of("output", "rules_out", "least", "at_best", "reconciling", "used"));
    answer
        .targets()
        .forEach(
            target ->
                csv.row(
                    List.of(
                        target.name(),
                        target.rulesOut(),
                        target.least(),
                        target.atBest(),
                        target.reconciling(),
                        target.setAside() ? 0 : 1)));
  }

  private void best() {
    List<String> inputs = stored.study().space().names();
    List<String> outputs = stored.study().outputNames();
    Map<Integer, Run> runs =
        stored.runs().stream().collect(Collectors.toMap(Run::number, run -> run));
    csv.parts(List.of("run"), inputs, outputs, List.of("implausibility", "target"));
    for (MatchAnswer.Ranked ranked : answer.runs()) {
      Run run = Objects.requireNonNull(runs.get(ranked.run()));
      csv.parts(
          List.of(run.number()),
          inputs.stream().map(run.inputs()::get).toList(),
          outputs.stream().map(run.outputs()::get).toList(),
          List.of(ranked.implausibility(), ranked.target()));
    }
  }

  private void fractions() {
    csv.row(List.of("runs", "fraction", "error"));
    answer.history().forEach(step -> csv.row(List.of(step.runs(), step.fraction(), step.error())));
  }
}
