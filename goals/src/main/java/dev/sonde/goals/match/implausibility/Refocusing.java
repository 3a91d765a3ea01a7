package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.Limits;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.ObservedField;
import dev.sonde.model.space.Points;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Fits and checks a history match's emulators. With waves, each wave has its own, which never
 * change. Otherwise the study's emulator of a scalar target is joined by a local one, fitted to the
 * half of the runs nearest the NROY space, if that predicts those runs clearly better.
 *
 * @param kept emulators of earlier waves, which need no fit
 */
public record Refocusing(
    MatchProblem problem, Snapshot snapshot, List<WaveEmulator> kept, List<FitJob> jobs) {
  /** A local emulator needs this many runs for each input and for the mean. */
  private static final int RUNS_PER_INPUT = 4;

  private static final int MOST_LOCAL_RUNS = 200;

  /**
   * How much greater a local emulator's leave-one-out log density must be, per run: with fewer
   * runs, its score is more optimistic.
   */
  private static final double MARGIN = 0.3;

  private static final int MOST_ANCHORS = 200;

  public record FitJob(
      int target, List<Integer> runs, IncrementalTask<TrainingSet, EmulatorFit> fit) {}

  /**
   * {@code anchors} are points in the NROY space, or the nearest to it that are known. Fits in
   * {@code earlier} are continued, not restarted.
   */
  public static Refocusing of(
      MatchProblem problem,
      Snapshot snapshot,
      List<WaveEmulator> known,
      double[][] anchors,
      List<FitJob> earlier,
      Seed seed) {
    boolean waves = problem.wave() > 0;
    List<WaveEmulator> kept = new ArrayList<>();
    List<FitJob> jobs = new ArrayList<>();
    for (List<Integer> runs :
        waves ? waves(problem, snapshot) : nearest(problem, snapshot, anchors)) {
      RunResults own = snapshot.results().only(Set.copyOf(runs));
      for (int t : scalarTargets(problem)) {
        int output = problem.targets().get(t).output();
        TrainingSet data = own.output(output).orElseThrow();
        Optional<WaveEmulator> same =
            known.stream()
                .filter(
                    waveEmulator ->
                        waves && waveEmulator.target() == t && waveEmulator.runs().equals(runs))
                .findFirst();
        same.ifPresent(kept::add);
        if (same.isEmpty()) {
          jobs.add(
              new FitJob(
                  t,
                  runs,
                  earlier.stream()
                      .filter(job -> !waves && job.target == t)
                      .findFirst()
                      .map(job -> job.fit.carriedTo(data))
                      .orElseGet(
                          () ->
                              EmulatorFitting.of(
                                  problem.emulators().get(output),
                                  seed.branch(t).branch(runs.get(0)),
                                  data,
                                  waves ? problem.targets().size() : Limits.OUTPUTS))));
        }
      }
    }
    return new Refocusing(problem, snapshot, kept, jobs);
  }

  private static int[] scalarTargets(MatchProblem problem) {
    return IntStream.range(0, problem.targets().size())
        .filter(t -> !problem.targets().get(t).isField())
        .toArray();
  }

  /** The successes of each wave. A last one of under half the size joins the one before. */
  private static List<List<Integer>> waves(MatchProblem problem, Snapshot snapshot) {
    List<RunResults.Result> all =
        snapshot.results().all().stream()
            .sorted(Comparator.comparingInt(RunResults.Result::run))
            .toList();
    int size = problem.wave();
    int count = Math.max(1, (all.size() + size / 2) / size);
    return IntStream.range(0, count)
        .mapToObj(
            w ->
                all.subList(w * size, w + 1 == count ? all.size() : (w + 1) * size).stream()
                    .filter(RunResults.Result::succeeded)
                    .map(RunResults.Result::run)
                    .toList())
        .filter(runs -> !runs.isEmpty())
        .toList();
  }

  /**
   * The runs nearest the anchors, as a single list; no list while the runs are too few, or with a
   * fidelity, whose top level has none to spare.
   */
  private static List<List<Integer>> nearest(
      MatchProblem problem, Snapshot snapshot, double[][] anchors) {
    List<RunResults.Result> runs = snapshot.results().successes();
    int fewest = RUNS_PER_INPUT * (runs.get(0).point().length + 1);
    if (anchors.length == 0
        || problem.space().fidelity().isPresent()
        || runs.size() < 1.5 * fewest) {
      return List.of();
    }
    double[][] some = Points.thinned(anchors, MOST_ANCHORS);
    double[] gaps = runs.stream().mapToDouble(run -> Points.gap(run.point(), some)).toArray();
    return List.of(
        IntStream.range(0, gaps.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> gaps[i]))
            .limit(Math.max(fewest, Math.min(MOST_LOCAL_RUNS, runs.size() / 2)))
            .sorted()
            .map(i -> runs.get(i).run())
            .toList());
  }

  public boolean settled() {
    return jobs.stream().allMatch(job -> job.fit.settled());
  }

  public Refocusing advance(Parallel parallel) {
    return new Refocusing(
        problem,
        snapshot,
        kept,
        parallel.map(
            jobs.size(),
            j -> {
              FitJob job = jobs.get(j);
              return job.fit.settled()
                  ? job
                  : new FitJob(job.target, job.runs, job.fit.advance(parallel));
            }));
  }

  /** By wave. Field targets use the study's own emulators, and go in the last wave. */
  public List<List<WaveEmulator>> emulators(Parallel parallel) {
    List<List<WaveEmulator>> waves = new ArrayList<>();
    if (problem.wave() > 0) {
      List<List<Integer>> runs = waves(problem, snapshot);
      List<WaveEmulator> all = new ArrayList<>(kept);
      all.addAll(
          parallel.map(
              jobs.size(), j -> ofWave(jobs.get(j), 1 + runs.indexOf(jobs.get(j).runs), parallel)));
      runs.forEach(
          own ->
              waves.add(
                  new ArrayList<>(
                      all.stream()
                          .filter(waveEmulator -> waveEmulator.runs().equals(own))
                          .toList())));
    } else {
      int[] scalarTargets = scalarTargets(problem);
      waves.add(new ArrayList<>());
      parallel
          .map(scalarTargets.length, i -> ofScalar(scalarTargets[i], parallel))
          .forEach(waves.get(0)::addAll);
    }
    IntStream.range(0, problem.targets().size())
        .filter(t -> problem.targets().get(t).isField())
        .forEach(t -> waves.get(waves.size() - 1).add(ofField(t)));
    return waves;
  }

  private WaveEmulator ofWave(FitJob job, int wave, Parallel parallel) {
    MatchTarget target = problem.targets().get(job.target);
    EmulatorFit fit = job.fit.result(parallel);
    return WaveEmulator.of(
        job.target,
        "The emulator of %s in wave %d".formatted(target.name(), wave),
        job.runs,
        fit.emulator(),
        LooCheck.of(fit, target.tolerance()));
  }

  private List<WaveEmulator> ofScalar(int t, Parallel parallel) {
    MatchTarget target = problem.targets().get(t);
    EmulatorFit global = snapshot.outputs().get(target.output());
    LooCheck check = LooCheck.of(global, target.tolerance());
    WaveEmulator first =
        WaveEmulator.of(t, "The emulator of " + target.name(), List.of(), global.emulator(), check);
    Optional<FitJob> job = jobs.stream().filter(own -> own.target == t).findFirst();
    if (job.isEmpty() || check.setAside()) {
      return List.of(first);
    }
    EmulatorFit local = job.get().fit.result(parallel);
    LooCheck localCheck = LooCheck.of(local, target.tolerance());
    List<RunResults.Result> runs = snapshot.results().successes();
    Set<Integer> near = Set.copyOf(job.get().runs);
    double globalLoss =
        IntStream.range(0, runs.size())
            .filter(i -> near.contains(runs.get(i).run()))
            .mapToDouble(i -> check.loss()[i])
            .sum();
    boolean better =
        !localCheck.setAside()
            && localCheck.totalLoss(local, target.tolerance()) + MARGIN * near.size() < globalLoss;
    return better
        ? List.of(
            first,
            WaveEmulator.of(
                t,
                "The close-up of " + target.name(),
                job.get().runs,
                local.emulator(),
                localCheck))
        : List.of(first);
  }

  private WaveEmulator ofField(int t) {
    MatchTarget target = problem.targets().get(t);
    FieldEmulator field = snapshot.fields().get(target.output()).emulator();
    String fault = "";
    if (field.basis().cells() != target.observed().length) {
      fault =
          "has %d cells, and its target has %d"
              .formatted(field.basis().cells(), target.observed().length);
    } else if (field.runs().size() < problem.space().dimension() + 3
        || field.modes().isEmpty()
        || field.checked().length < LooCheck.FEWEST_CHECKED) {
      fault = "has too few runs that differ to be checked";
    }
    if (!fault.isEmpty()) {
      return new WaveEmulator(
          t,
          List.of(),
          List.of(),
          null,
          new double[0],
          "The field %s %s, so it is set aside and rules nothing out."
              .formatted(target.name(), fault));
    }
    ObservedField observed =
        ObservedField.of(field, target.observed(), target.sd(), target.discrepancy());
    double[] widenings =
        IntStream.range(0, field.modes().size())
            .mapToDouble(
                k ->
                    LooCheck.of(field.modes().get(k), Math.sqrt(observed.covariance()[k][k]))
                        .widening())
            .toArray();
    long failed = Arrays.stream(widenings).filter(widening -> widening > 1).count();
    return new WaveEmulator(
        t,
        List.of(),
        List.of(),
        null,
        widenings,
        failed == 0
            ? ""
            : String.format(
                Locale.ROOT,
                "Of the %d modes of %s, the leave-one-out check fails %d, whose errors are widened up to %.1f times.",
                widenings.length,
                target.name(),
                failed,
                Arrays.stream(widenings).max().orElseThrow()));
  }
}
