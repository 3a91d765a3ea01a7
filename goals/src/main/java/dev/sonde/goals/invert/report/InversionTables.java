package dev.sonde.goals.invert.report;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.goals.draws.DrawColumns;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.PosteriorPredictive;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.Arrays;
import java.util.List;

/** The tables that {@code export} makes of an inversion's answer. */
public final class InversionTables {

  private final InversionProblem problem;
  private final InversionAnswer answer;
  private final Seed seed;
  private final CsvWriter csv;

  public InversionTables(
      InversionProblem problem, InversionAnswer answer, Seed seed, CsvWriter csv) {
    this.problem = problem;
    this.answer = answer;
    this.seed = seed;
    this.csv = csv;
  }

  public void summary() {
    csv.parts(List.of("parameter"), DrawColumns.NAMES, List.of("rhat", "ess", "shift"));
    for (int k = 0; k < answer.parameters().size(); k++) {
      DrawSummary estimate = answer.parameters().get(k);
      csv.parts(
          List.of(estimate.name()),
          DrawColumns.of(estimate),
          List.of(estimate.rhat(), estimate.ess(), answer.shifts()[k]));
    }
  }

  public void draws() {
    csv.parts(List.of("chain", "draw"), problem.parameterNames());
    for (int c = 0; c < answer.draws().length; c++) {
      for (int d = 0; d < answer.draws()[c].length; d++) {
        csv.parts(List.of(c + 1, d + 1), boxed(answer.draws()[c][d]));
      }
    }
  }

  public void predictive() {
    csv.row(answer.predictive().stream().map(DrawSummary::name).toList());
    int count = answer.draws().length * answer.draws()[0].length;
    for (double[] values : PosteriorPredictive.values(problem, answer.draws(), count, seed.rng())) {
      csv.row(boxed(values));
    }
  }

  public void unobserved() {
    csv.parts(List.of("line", "input"), DrawColumns.NAMES, List.of("rhat"));
    for (InversionAnswer.Row row : answer.rows()) {
      for (DrawSummary own : row.unobserved()) {
        csv.parts(List.of(row.line(), own.name()), DrawColumns.of(own), List.of(own.rhat()));
      }
    }
  }

  public void check() {
    csv.parts(List.of("line", "output", "observed"), DrawColumns.NAMES, List.of("used"));
    for (int i = 0; i < answer.rows().size(); i++) {
      InversionAnswer.Row row = answer.rows().get(i);
      for (int o = 0; o < row.predicted().size(); o++) {
        DrawSummary predicted = row.predicted().get(o);
        double observed = problem.observations().get(i).values()[o];
        csv.parts(
            List.of(row.line(), predicted.name(), observed),
            DrawColumns.of(predicted),
            List.of(row.used() ? 1 : 0));
      }
    }
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
