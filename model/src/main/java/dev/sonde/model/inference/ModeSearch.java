package dev.sonde.model.inference;

import dev.sonde.model.emulation.Component;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Lbfgs;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * The search for the highest mode of one form's posterior. It climbs from several starts, and after
 * new runs from the last mode; the several starts come again when the runs have grown by a quarter.
 *
 * @param searchedAt the number of runs at the last search from several starts
 * @param climbs best first; until {@code started}, those on the earlier data
 */
record ModeSearch(
    Form form,
    EmulatorSettings settings,
    Seed seed,
    TrainingSet data,
    int searchedAt,
    List<Lbfgs> climbs,
    boolean started)
    implements Chain<TrainingSet, Component> {

  private static final int STARTS = 5;
  private static final int STEPS_PER_SLICE = 10;

  /** With more runs than this, the starts are tried on a subset and the best goes on. */
  private static final int SCOUTING_RUNS = 200;

  static ModeSearch of(Form form, EmulatorSettings settings, Seed seed, TrainingSet data) {
    return new ModeSearch(form, settings, seed, data, 0, List.of(), false);
  }

  @Override
  public ModeSearch carriedTo(TrainingSet newer) {
    return new ModeSearch(form, settings, seed, newer, searchedAt, climbs, false);
  }

  @Override
  public ModeSearch advance(Parallel parallel) {
    if (started) {
      return with(
          searchedAt, parallel.map(climbs.size(), i -> climbs.get(i).climb(STEPS_PER_SLICE)));
    }
    Posterior posterior = new Posterior(form, settings, data);
    List<Lbfgs> next = new ArrayList<>();
    climbs.stream()
        .findFirst()
        .map(best -> best.carriedTo(posterior))
        .filter(ModeSearch::isFinite)
        .ifPresent(next::add);
    if (!next.isEmpty() && data.size() < 1.25 * searchedAt) {
      return with(searchedAt, next);
    }
    if (data.size() <= SCOUTING_RUNS) {
      next.addAll(starts(posterior, parallel));
    } else {
      int[] subset =
          new PermutationSampler(seed.branch("subset").rng(), data.size(), SCOUTING_RUNS).sample();
      ModeSearch scout = of(form, settings, seed, data.subset(subset));
      while (!scout.settled()) {
        scout = scout.advance(parallel);
      }
      Lbfgs scouted = Lbfgs.from(posterior, scout.climbs.get(0).position());
      next.addAll(isFinite(scouted) ? List.of(scouted) : starts(posterior, parallel));
    }
    return with(data.size(), next);
  }

  @Override
  public boolean settled() {
    return started && climbs.stream().allMatch(Lbfgs::converged);
  }

  @Override
  public Component result(Parallel parallel) {
    return new Posterior(form, settings, data).component(1, climbs.get(0).position());
  }

  private List<Lbfgs> starts(Posterior posterior, Parallel parallel) {
    Seed branch = seed.branch(data.size());
    int count = posterior.lower().length == 0 ? 1 : STARTS;
    return parallel.map(
        count, i -> Lbfgs.from(posterior, posterior.parameters().start(i, branch.branch(i).rng())));
  }

  private ModeSearch with(int searched, List<Lbfgs> next) {
    List<Lbfgs> sorted =
        next.stream().sorted(Comparator.comparingDouble(Lbfgs::value).reversed()).toList();
    return new ModeSearch(form, settings, seed, data, searched, sorted, true);
  }

  private static boolean isFinite(Lbfgs climb) {
    return Double.isFinite(climb.value());
  }
}
