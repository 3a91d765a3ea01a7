package dev.sonde.goals.reliability.report;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.ProbabilityText;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.reliability.answer.FailureRegions;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tables that {@code export} makes of a reliability study's answer. */
public record ReliabilityTables(
    ReliabilityProblem problem, ReliabilityAnswer answer, CsvWriter csv) {
  private static final int DIGITS = 5;

  public void failure() {
    ProbabilityText figures = ProbabilityText.of(answer.estimate());
    csv.row(List.of("probability", "lower", "upper", "beta", "bound"));
    csv.row(
        List.of(
            figures.value(),
            figures.lower(),
            figures.upper(),
            ReliabilitySummary.beta(answer.estimate()),
            answer.estimate().isBound() ? 1 : 0));
  }

  /** Where the study has one of the names that this adds, its own wins. */
  public void designPoints() {
    InputSpace space = problem.space();
    List<String> own =
        Stream.concat(space.names().stream(), problem.outputNames().stream()).toList();
    List<String> added =
        Stream.of("region", "share", "beta").filter(name -> !own.contains(name)).toList();
    csv.parts(added, own);
    for (int r = 0; r < answer.regions().size(); r++) {
      FailureRegions.Region region = answer.regions().get(r);
      Map<String, Object> figures =
          Map.of(
              "region", r + 1,
              "share", Math.rint(1000 * region.share()) / 1000,
              "beta", Math.rint(100 * region.beta()) / 100);
      csv.parts(
          added.stream().map(figures::get).toList(),
          inputs(space, region).values(),
          Arrays.stream(region.values())
              .mapToObj(value -> TextFormat.rounded(value, DIGITS))
              .toList());
    }
  }

  /** As text, to a thousandth of each input's range. */
  static Map<String, String> inputs(InputSpace space, FailureRegions.Region region) {
    Map<String, String> shown = new LinkedHashMap<>();
    for (int k = 0; k < space.dimension(); k++) {
      Input input = space.inputs().get(k);
      double unit = region.point()[k];
      double value = input.fromUnit(unit);
      shown.put(
          input.name(),
          input.levels().isEmpty()
              ? TextFormat.within(
                  value, input.fromUnit(unit + 0.005) - input.fromUnit(unit - 0.005))
              : input.shown(value) instanceof String label ? label : NumberText.format(value));
    }
    return shown;
  }
}
