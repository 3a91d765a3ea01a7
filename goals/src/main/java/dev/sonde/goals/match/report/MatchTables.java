package dev.sonde.goals.match.report;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.nroy.PairTable;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.Run;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The tables that {@code export} makes of a history match. */
public final class MatchTables {
  private final AnsweredStudy answered;
  private final MatchAnswer answer;
  private final CsvWriter csv;

  public MatchTables(AnsweredStudy answered, CsvWriter csv) {
    this.answered = answered;
    answer = answered.answer(MatchAnswer.class);
    this.csv = csv;
  }

  public void sample() {
    InputSpace space = answered.study().space();
    csv.parts(space.names(), List.of("implausibility"));
    answer
        .sample()
        .forEach(
            scored ->
                csv.parts(
                    space.shown(space.fromUnit(scored.point())).values(),
                    List.of(scored.implausibility())));
  }

  /** A category has no ends: its share is that of its levels, which a further column lists. */
  public void ranges() {
    InputSpace space = answered.study().space();
    boolean listed = !space.categories().unordered().isEmpty();
    csv.parts(List.of("input", "lower", "upper", "share"), listed ? List.of("levels") : List.of());
    for (int k = 0; k < space.dimension() && !answer.sample().isEmpty(); k++) {
      Input input = space.inputs().get(k);
      DoubleSummaryStatistics span = answer.span(k);
      if (input.isFidelity()) {
        continue;
      }
      if (input.category().isPresent()) {
        Category category = input.category().get();
        List<String> left = answer.levelsLeft(k, category);
        csv.row(
            List.of(
                input.name(),
                "",
                "",
                (double) left.size() / category.levels().size(),
                String.join(" | ", left)));
      } else {
        csv.parts(
            List.of(
                input.name(),
                input.fromUnit(span.getMin()),
                input.fromUnit(span.getMax()),
                span.getMax() - span.getMin()),
            listed ? List.of("") : List.of());
      }
    }
  }

  public void pairs() {
    csv.row(List.of("x", "y", "x_value", "y_value", "implausibility", "depth"));
    for (PairTable pair : answer.pairs()) {
      Input x = answered.study().space().inputs().get(pair.x());
      Input y = answered.study().space().inputs().get(pair.y());
      for (int row = 0; row < PairTable.BINS; row++) {
        for (int column = 0; column < PairTable.BINS; column++) {
          double least = pair.least()[row][column];
          csv.row(
              List.of(
                  x.name(),
                  y.name(),
                  x.shown(PairTable.value(x, column)),
                  y.shown(PairTable.value(y, row)),
                  Double.isFinite(least) ? least : Double.NaN,
                  pair.depth()[row][column]));
        }
      }
    }
  }

  public void targets() {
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

  public void best() {
    List<String> inputs = answered.study().space().names();
    List<String> outputs = answered.study().outputNames();
    Map<Integer, Run> runs =
        answered.runs().stream().collect(Collectors.toMap(Run::number, run -> run));
    csv.parts(List.of("run"), inputs, outputs, List.of("implausibility", "target"));
    for (MatchAnswer.Ranked ranked : answer.runs()) {
      Run run = Objects.requireNonNull(runs.get(ranked.run()));
      csv.parts(
          List.of(run.number()),
          inputs.stream().map(answered.study().space().shown(run.inputs())::get).toList(),
          outputs.stream().map(run.outputs()::get).toList(),
          List.of(ranked.implausibility(), ranked.target()));
    }
  }

  public void fractions() {
    csv.row(List.of("runs", "fraction", "error"));
    answer.history().forEach(step -> csv.row(List.of(step.runs(), step.fraction(), step.error())));
  }
}
