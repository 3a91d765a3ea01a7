package dev.sonde.goals.match.nroy;

import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.implausibility.Refocusing;
import dev.sonde.goals.match.implausibility.WaveEmulator;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.PooledSubsetSimulation;
import dev.sonde.model.mcmc.SubsetSimulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The work of a history match, in rounds. The first round on a snapshot fits the emulators and runs
 * one subset simulation on thinned mixtures, which is enough to place runs by. Each later round
 * adds a replicate on the whole mixtures. Only the emulators of finished waves are kept from
 * earlier snapshots, so an input that was ruled out can come back. Immutable.
 */
public final class NroyEstimation implements IncrementalTask<Snapshot, Answer> {
  private static final int POINTS = 1000;
  private static final int QUICK_MEMBERS = 4;
  private static final int REPLICATES = 8;

  private final MatchProblem problem;
  private final Seed seed;
  private final Refocusing refocusing;
  private final Optional<MatchAnswer> earlier;
  private final Optional<FullEmulation> full;
  private final List<SubsetSimulation> replicates;
  private final Optional<MatchAnswer> answer;

  private record FullEmulation(List<List<WaveEmulator>> emulators, Implausibility implausibility) {}

  private NroyEstimation(
      MatchProblem problem,
      Seed seed,
      Refocusing refocusing,
      Optional<MatchAnswer> earlier,
      Optional<FullEmulation> full,
      List<SubsetSimulation> replicates,
      Optional<MatchAnswer> answer) {
    this.problem = problem;
    this.seed = seed;
    this.refocusing = refocusing;
    this.earlier = earlier;
    this.full = full;
    this.replicates = replicates;
    this.answer = answer;
  }

  public static NroyEstimation of(
      MatchProblem problem, Snapshot snapshot, Optional<MatchAnswer> earlier, Seed seed) {
    return begin(problem, snapshot, earlier, List.of(), seed);
  }

  private static NroyEstimation begin(
      MatchProblem problem,
      Snapshot snapshot,
      Optional<MatchAnswer> earlier,
      List<Refocusing.FitJob> jobs,
      Seed seed) {
    Refocusing refocusing =
        Refocusing.of(
            problem,
            snapshot,
            earlier.stream().flatMap(last -> last.waves().stream()).flatMap(List::stream).toList(),
            earlier.map(MatchAnswer::anchors).orElse(new double[0][]),
            jobs,
            seed.branch("focus"));
    return new NroyEstimation(
        problem, seed, refocusing, earlier, Optional.empty(), List.of(), Optional.empty());
  }

  @Override
  public NroyEstimation carriedTo(Snapshot snapshot) {
    boolean same = snapshot.isSameRevision(refocusing.snapshot());
    // Without an earlier answer there were no anchors for local emulators, so it starts again.
    return same && earlier.isPresent()
        ? new NroyEstimation(
            problem, seed, refocusing, answer.or(() -> earlier), full, replicates, Optional.empty())
        : begin(problem, snapshot, answer.or(() -> earlier), refocusing.jobs(), seed);
  }

  @Override
  public boolean settled() {
    return answer.isPresent();
  }

  @Override
  public NroyEstimation advance(Parallel parallel) {
    if (!refocusing.settled()) {
      return new NroyEstimation(
          problem, seed, refocusing.advance(parallel), earlier, full, replicates, answer);
    }
    Snapshot snapshot = refocusing.snapshot();
    int results = snapshot.results().size();
    List<List<WaveEmulator>> emulators =
        full.map(FullEmulation::emulators).orElseGet(() -> refocusing.emulators(parallel));
    FullEmulation current =
        full.orElseGet(
            () ->
                new FullEmulation(
                    emulators, Implausibility.of(problem, snapshot, emulators, Integer.MAX_VALUE)));
    Implausibility used =
        full.isPresent()
            ? current.implausibility
            : Implausibility.of(problem, snapshot, emulators, QUICK_MEMBERS);
    UniformRandomProvider rng =
        seed.branch(results).branch(full.isPresent() ? replicates.size() : -1).rng();
    List<SubsetSimulation> all = new ArrayList<>(replicates);
    all.add(
        SubsetSimulation.of(
            (limit, points) -> used.upTo(limit, problem.space().levelled(points), parallel),
            problem.space().dimension(),
            problem.cutoff(),
            Math.max(POINTS, 10 * problem.wave()),
            rng));
    boolean finished = all.size() >= REPLICATES;
    // A few replicates say little more than the first round, so its answer stands until the last.
    MatchAnswer found =
        full.isPresent() && !finished
            ? earlier.orElseThrow()
            : new NroySummariser(
                    problem,
                    snapshot,
                    emulators,
                    current.implausibility,
                    new PooledSubsetSimulation(all))
                .answer(
                    finished, earlier.map(MatchAnswer::history).orElse(List.of()), rng, parallel);
    return new NroyEstimation(
        problem,
        seed,
        refocusing,
        earlier,
        Optional.of(current),
        full.isPresent() ? all : List.of(),
        Optional.of(found));
  }

  @Override
  public Answer result(Parallel parallel) {
    return answer.orElseThrow();
  }
}
