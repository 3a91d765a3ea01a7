package dev.sonde.goals.optimise.report;

import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An answer's ranking, joined to the runs as the journal has them. */
public final class RankedDesigns {
  private final OptimisationProblem problem;
  private final Study study;
  private final OptimisationAnswer answer;
  private final Map<Integer, Run> runs;

  /** The outputs that are judged by their emulators, by their places in the problem. */
  private final int[] noisy;

  public RankedDesigns(OptimisationProblem problem, AnsweredStudy answered) {
    this.problem = problem;
    study = answered.study();
    answer = answered.answer(OptimisationAnswer.class);
    runs = answered.runs().stream().collect(Collectors.toMap(Run::number, run -> run));
    noisy =
        IntStream.range(0, problem.outputs().length)
            .filter(
                j ->
                    problem.stochastic()
                        || answer.runs().all().stream().anyMatch(run -> run.sds()[j] > 0))
            .toArray();
  }

  OptimisationProblem problem() {
    return problem;
  }

  OptimisationAnswer answer() {
    return answer;
  }

  boolean isNoisy() {
    return noisy.length > 0;
  }

  /** A live study's answer may be read just before the runs that it names. */
  private Optional<Run> journalled(JudgedRun run) {
    return Optional.ofNullable(runs.get(run.run()));
  }

  /** As they are shown, in the study's order. */
  Map<String, Object> inputs(JudgedRun run) {
    InputSpace space = problem.space();
    Map<String, Double> values = space.fromUnit(run.point());
    journalled(run).ifPresent(own -> values.replaceAll(own.inputs()::getOrDefault));
    return space.shown(values);
  }

  /** The inputs, the run's own results, and the emulator's mean and sd of each noisy output. */
  private Map<String, Object> byName(JudgedRun run) {
    Map<String, Object> cells = inputs(run);
    Map<String, Double> results = journalled(run).map(Run::outputs).orElse(Map.of());
    study.outputNames().forEach(name -> cells.put(name, results.getOrDefault(name, Double.NaN)));
    for (int j : noisy) {
      cells.putIfAbsent(problem.outputName(j) + "_mean", run.values()[j]);
      cells.putIfAbsent(problem.outputName(j) + "_sd", run.sds()[j]);
    }
    return cells;
  }

  /** Empty while no run is feasible. */
  public Optional<Map<String, Object>> bestByName() {
    return answer.runs().best().map(this::byName);
  }

  public void write(Function<RankedRuns, List<JudgedRun>> chosen, CsvWriter csv) {
    List<String> own =
        Stream.concat(problem.space().names().stream(), study.outputNames().stream()).toList();
    List<String> verdict = study.hasVariable("feasible") ? List.of() : List.of("feasible");
    List<String> judged =
        Arrays.stream(noisy)
            .mapToObj(problem::outputName)
            .flatMap(name -> Stream.of(name + "_mean", name + "_sd"))
            .filter(name -> !own.contains(name))
            .toList();
    csv.parts(List.of("run"), own, verdict, judged);
    for (JudgedRun run : chosen.apply(answer.runs())) {
      Map<String, Object> cells = byName(run);
      csv.parts(
          List.of(run.run()),
          own.stream().map(cells::get).toList(),
          verdict.stream().map(any -> run.feasible() ? 1 : 0).toList(),
          judged.stream().map(cells::get).toList());
    }
  }
}
