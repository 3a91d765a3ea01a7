package dev.sonde.goals.optimise.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.goals.optimise.answer.RemainingGain;
import dev.sonde.goals.optimise.answer.UntriedDesign;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An optimisation's answer, in words. */
public record OptimisationSummary(RankedDesigns designs, boolean stale) implements AnswerSummary {
  private static final int DIGITS = 6;
  private static final int MOST_FRONT_ROWS = 7;

  /** An input this near an end of its range, in the unit cube, is at it. */
  private static final double AT_AN_END = 1e-4;

  private OptimisationProblem problem() {
    return designs.problem();
  }

  private OptimisationAnswer answer() {
    return designs.answer();
  }

  @Override
  public String headline() {
    RankedRuns runs = answer().runs();
    if (runs.front().isEmpty()) {
      return "No run is feasible so far.";
    }
    JudgedRun best = runs.front().get(0);
    Objective objective = problem().objectives().get(0);
    return problem().hasOneObjective()
        ? "The best%s run is %d, with %s = %s%s."
            .formatted(
                problem().constraints().isEmpty() ? "" : " feasible",
                best.run(),
                objective.name(),
                figure(objective.output(), best.values(), best.sds()),
                designs.isNoisy() ? " on average" : "")
        : "The front has %s that no other beats in every objective."
            .formatted(TextFormat.count(runs.frontSize(), "run"));
  }

  @Override
  public String text() {
    List<String> lines = new ArrayList<>(List.of(headline()));
    List<List<String>> rows = rows();
    if (!rows.isEmpty()) {
      lines.add(TextFormat.table(rows));
    }
    lines.addAll(notes());
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  /**
   * A table, with its header: some of the front, or else the leading run beside the untried one.
   */
  List<List<String>> rows() {
    RankedRuns runs = answer().runs();
    if (runs.all().isEmpty()) {
      return List.of();
    }
    return problem().hasOneObjective() || runs.front().isEmpty()
        ? comparison(runs.all().get(0))
        : frontRows(runs.front());
  }

  private List<List<String>> comparison(JudgedRun run) {
    Optional<UntriedDesign> untried = untried();
    List<List<String>> rows = new ArrayList<>();
    BiConsumer<List<String>, Function<UntriedDesign, String>> row =
        (cells, other) ->
            rows.add(Stream.concat(cells.stream(), untried.map(other).stream()).toList());
    row.accept(
        List.of("", "run " + run.run() + (run.feasible() ? "" : ", the least violation")),
        any -> run.feasible() ? "the emulators' optimum, untried" : "likely feasible, untried");
    InputSpace space = problem().space();
    designs
        .inputs(run)
        .forEach(
            (name, value) ->
                row.accept(
                    List.of(name, shown(name, value)),
                    design ->
                        shown(
                            name,
                            space.shown(space.fromUnit(design.point())).getOrDefault(name, ""))));
    IntStream.range(0, problem().outputs().length)
        .forEach(
            j ->
                row.accept(
                    List.of(problem().outputName(j), figure(j, run.values(), run.sds())),
                    design -> figure(j, design.means(), design.sds())));
    return rows;
  }

  /** Empty too where it is the best run itself. */
  private Optional<UntriedDesign> untried() {
    double[][] best =
        answer().runs().best().stream().map(JudgedRun::point).toArray(double[][]::new);
    return Optional.ofNullable(answer().untried()).filter(own -> Points.isNew(own.point(), best));
  }

  private List<List<String>> frontRows(List<JudgedRun> front) {
    List<Objective> objectives = problem().objectives();
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of("run"), objectives.stream().map(Objective::name)).toList());
    int count = Math.min(MOST_FRONT_ROWS, front.size());
    for (int i = 0; i < count; i++) {
      JudgedRun run = front.get(i * (front.size() - 1) / Math.max(1, count - 1));
      rows.add(
          Stream.concat(
                  Stream.of(Integer.toString(run.run())),
                  objectives.stream().map(own -> figure(own.output(), run.values(), run.sds())))
              .toList());
    }
    return rows;
  }

  /** What else the answer says, a sentence each. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    RankedRuns runs = answer().runs();
    if (runs.frontSize() > MOST_FRONT_ROWS) {
      notes.add("These are spread along it; export front has them all.");
    }
    if (designs.isNoisy()) {
      notes.add("The runs are noisy, so they are judged by the emulators' means (± one sd).");
    }
    if (answer().untried() != null && untried().isEmpty()) {
      notes.add("The emulators' own optimum is that run.");
    }
    untried()
        .filter(design -> design.success() < 0.9)
        .ifPresent(
            design ->
                notes.add(
                    "A run at the untried design has only a %s chance of succeeding."
                        .formatted(TextFormat.percent(design.success()))));
    if (runs.front().isEmpty()) {
      runs.all().stream().findFirst().flatMap(this::broken).ifPresent(notes::add);
    } else if (!answer().finished()) {
      notes.add("What the emulators expect beyond these runs is still being worked out.");
    } else if (!problem().constraints().isEmpty()) {
      notes.add(
          answer().binding().isEmpty()
              ? "No constraint binds."
              : "Binding: %s.".formatted(constraints(answer().binding())));
    }
    runs.best()
        .filter(any -> problem().hasOneObjective())
        .flatMap(this::ends)
        .ifPresent(notes::add);
    Optional.ofNullable(answer().gain()).map(this::gain).ifPresent(notes::add);
    return notes;
  }

  private Optional<String> broken(JudgedRun run) {
    List<Integer> broken =
        IntStream.range(0, problem().constraints().size())
            .filter(k -> !run.meets(problem().constraints().get(k)))
            .boxed()
            .toList();
    return broken.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "It %s %s.".formatted(designs.isNoisy() ? "may break" : "breaks", constraints(broken)));
  }

  private Optional<String> ends(JudgedRun best) {
    List<Input> inputs = problem().space().inputs();
    List<String> names =
        IntStream.range(0, inputs.size())
            .filter(k -> inputs.get(k).category().isEmpty())
            .filter(k -> Math.min(best.point()[k], 1 - best.point()[k]) < AT_AN_END)
            .mapToObj(k -> inputs.get(k).name())
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "At an end of its range, so a wider one may gain more: %s."
                .formatted(TextFormat.list(names)));
  }

  private String gain(RemainingGain gain) {
    if (problem().isExhausted(answer().runs())) {
      return "Every allowed design has been run.";
    }
    if (!answer().doubts().isEmpty() || !Double.isFinite(gain.upper())) {
      return "How much more can be gained is not known.";
    }
    String caveat =
        " That applies only near the optimum found so far; a better one elsewhere cannot be ruled out.";
    if (gain.upper() == 0) {
      return "The emulators expect no further gain." + caveat;
    }
    return (problem().hasOneObjective()
            ? "The emulators expect that %s can gain about %s more, and hardly over %s."
                .formatted(
                    problem().objectives().get(0).name(),
                    TextFormat.rounded(gain.mean(), 1),
                    TextFormat.rounded(gain.upper(), 1))
            : "The emulators expect that its hypervolume can grow by about %s%%, and hardly over %s%%."
                .formatted(
                    TextFormat.rounded(100 * gain.mean(), 1),
                    TextFormat.rounded(100 * gain.upper(), 1)))
        + caveat;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    RankedRuns runs = answer().runs();
    if (runs.all().isEmpty()) {
      warnings.add("No run at the top level of fidelity has succeeded, and only those count.");
    } else if (runs.front().isEmpty()) {
      warnings.add(infeasibility());
    }
    runs.all().stream()
        .filter(run -> !run.eligible() && run.violation() == 0 && beatsTheFront(run))
        .limit(3)
        .forEach(
            run ->
                warnings.add(
                    "Run %d looks better, but %s."
                        .formatted(
                            run.run(),
                            run.doubtful()
                                ? "is set aside as a bad run; check its result by hand"
                                : "lies outside the inputs' ranges or levels; widen them if it is allowed")));
    warnings.addAll(AnswerSummary.staleness(stale, answer()));
    warnings.addAll(answer().doubts());
    return warnings;
  }

  private boolean beatsTheFront(JudgedRun run) {
    return ParetoFront.improves(problem().losses(run.values()), answer().runs().losses(problem()));
  }

  private String infeasibility() {
    List<Integer> conflict = answer().conflicting();
    return conflict.isEmpty()
        ? "No run is known to be feasible, so none is the answer; more runs may find one."
        : "No run is feasible, and the emulators find no design with %s%s. %s %s, or widen the inputs' ranges."
            .formatted(
                constraints(conflict),
                conflict.size() > 1 ? " together" : "",
                answer().doubts().isEmpty()
                    ? "Relax"
                    : "They may be wrong, so make more runs before you relax",
                conflict.size() > 1 ? "one" : "it");
  }

  private String constraints(List<Integer> indices) {
    return TextFormat.list(
        indices.stream().map(k -> problem().constraints().get(k).text()).toList());
  }

  private String shown(String name, Object value) {
    Input input = problem().space().inputs().get(problem().space().names().indexOf(name));
    return value instanceof Double number
        ? resolved(number, input.upper() - input.lower())
        : value.toString();
  }

  /** An error too small to show in the value's digits is left out. */
  private String figure(int output, double[] values, double[] sds) {
    DoubleSummaryStatistics span =
        answer().runs().all().stream().mapToDouble(run -> run.values()[output]).summaryStatistics();
    double width = span.getMax() - span.getMin();
    return sds[output] > Math.min(Math.abs(values[output]), width) * Math.pow(10, -DIGITS)
        ? TextFormat.within(values[output], sds[output])
            + " ± "
            + TextFormat.rounded(sds[output], 2)
        : resolved(values[output], width);
  }

  /** With the usual digits, or more where the values span only a small part of their size. */
  private static String resolved(double value, double width) {
    return width > 0 && width < Math.abs(value) / 10
        ? TextFormat.within(value, width * 1e-3)
        : TextFormat.rounded(value, DIGITS);
  }
}
