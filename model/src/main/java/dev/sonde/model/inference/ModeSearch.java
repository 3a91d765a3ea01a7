package dev.sonde.model.inference;

import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Lbfgs;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the mode of each candidate form, and weighs the forms. After new runs it climbs from the
 * modes of the heaviest forms; it tries all forms and starts again when the runs have grown by a
 * quarter.
 *
 * @param searchedAt the number of runs at the last search from several starts
 * @param climbs until {@code started}, those on the earlier data
 */
record ModeSearch(
    EmulatorSettings settings,
    Seed seed,
    TrainingSet data,
    int searchedAt,
    List<Climb> climbs,
    boolean started)
    implements Chain<TrainingSet, List<Mode>> {
  private static final int STEPS_PER_SLICE = 10;

  static final double TOLERANCE_PER_RUN = 4e-4;

  /**
   * A form's weight is its leave-one-out mean squared error to the minus this power. The evidence
   * would all but pick one form, and the intervals would then be too narrow.
   */
  private static final double SHARPNESS = 2.5;

  record Climb(Form form, Posterior posterior, Lbfgs state) {
    static Climb of(Mode mode) {
      return new Climb(mode.form(), mode.posterior(), mode.peak());
    }
  }

  static ModeSearch of(EmulatorSettings settings, Seed seed, TrainingSet data) {
    return new ModeSearch(settings, seed, data, 0, List.of(), false);
  }

  /** How many forms a mixture keeps: each costs O(n³) to fit and O(n²) to hold. */
  static int mostForms(int runs) {
    return runs <= Scouting.RUNS ? 16 : runs <= 600 ? 5 : runs <= 1800 ? 3 : 2;
  }

  @Override
  public ModeSearch carriedTo(TrainingSet newer) {
    return new ModeSearch(settings, seed, newer, searchedAt, climbs, false);
  }

  @Override
  public boolean settled() {
    return started && climbs.stream().allMatch(climb -> climb.state.converged());
  }

  @Override
  public ModeSearch advance(Parallel parallel) {
    if (started) {
      return with(searchedAt, climbed(climbs, STEPS_PER_SLICE, tolerance(), parallel));
    }
    List<Form> candidates = Form.candidates(settings, data);
    List<Climb> earlier = climbs.stream().filter(climb -> candidates.contains(climb.form)).toList();
    // Many forms are many starts already.
    int starts = candidates.size() > 2 ? 2 : 5;
    if (!earlier.isEmpty() && data.size() < 1.25 * searchedAt) {
      return with(
          searchedAt,
          begin(
              forms(earlier).stream().limit(mostForms(data.size())).toList(),
              earlier,
              false,
              starts,
              parallel));
    }
    if (data.size() <= Scouting.RUNS) {
      return with(data.size(), begin(candidates, earlier, true, starts, parallel));
    }
    List<Climb> scouted = Scouting.pick(this, candidates, parallel);
    return with(data.size(), begin(forms(scouted), scouted, false, starts, parallel));
  }

  /**
   * With many runs a step is dear, and the likelihood's rounding error alone is above the usual
   * tolerance.
   */
  private double tolerance() {
    return data.size() <= Scouting.RUNS ? Lbfgs.TOLERANCE : TOLERANCE_PER_RUN * data.size();
  }

  static List<Climb> climbed(List<Climb> climbs, int steps, double tolerance, Parallel parallel) {
    return parallel.map(
        climbs.size(),
        i ->
            new Climb(
                climbs.get(i).form,
                climbs.get(i).posterior,
                climbs.get(i).state.climb(steps, tolerance)));
  }

  /** With the climbs in the order of these modes, so that the heaviest are the ones carried on. */
  ModeSearch rankedBy(List<Mode> modes) {
    return modes.isEmpty() ? this : with(searchedAt, modes.stream().map(Climb::of).toList());
  }

  private static List<Form> forms(List<Climb> climbs) {
    return climbs.stream().map(Climb::form).distinct().toList();
  }

  List<Climb> begin(
      List<Form> forms, List<Climb> earlier, boolean afresh, int starts, Parallel parallel) {
    return parallel
        .map(forms.size(), i -> begin(forms.get(i), best(earlier, forms.get(i)), afresh, starts))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  List<Climb> begin(Form form, Optional<Climb> earlier, boolean afresh, int starts) {
    Posterior posterior = new Posterior(form, settings, data);
    List<Lbfgs> states = new ArrayList<>();
    earlier
        .filter(climb -> climb.posterior.isLaidOutLike(posterior))
        .map(
            climb ->
                climb.state.carriedTo(posterior, (double) data.size() / climb.posterior.runs()))
        .filter(state -> Double.isFinite(state.value()))
        .ifPresent(states::add);
    if (states.isEmpty() || (afresh && posterior.size() > 0)) {
      for (int i = 0; i < (posterior.size() == 0 ? 1 : starts); i++) {
        states.add(
            Lbfgs.from(
                posterior,
                posterior.climbStart(i, form.branch(seed).branch(data.size()).branch(i).rng())));
      }
    }
    return states.stream().map(state -> new Climb(form, posterior, state)).toList();
  }

  /** The heaviest first. */
  @Override
  public List<Mode> result(Parallel parallel) {
    List<Climb> best =
        forms(climbs).stream().map(form -> best(climbs, form).orElseThrow()).toList();
    List<Trial> trials =
        best.size() == 1
            ? List.of(Trial.NONE)
            : parallel.map(
                best.size(),
                i -> Trial.of(best.get(i).posterior, best.get(i).state.position(), data));
    double[] weights = weights(trials);
    return IntStream.range(0, best.size())
        .mapToObj(
            i ->
                new Mode(
                    best.get(i).form,
                    best.get(i).posterior,
                    best.get(i).state,
                    weights[i],
                    trials.get(i)))
        .sorted(Comparator.comparingDouble(mode -> -mode.weight()))
        .toList();
  }

  /** They sum to 1. */
  static double[] weights(List<Trial> trials) {
    double least = trials.stream().mapToDouble(Trial::error).min().orElseThrow();
    double[] weights =
        trials.stream()
            .mapToDouble(
                trial ->
                    trial.error() == least ? 1 : Math.pow(least / trial.error(), 2 * SHARPNESS))
            .toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  static Optional<Climb> best(List<Climb> climbs, Form form) {
    return climbs.stream()
        .filter(climb -> climb.form.equals(form))
        .max(Comparator.comparingDouble(climb -> climb.state.value()));
  }

  ModeSearch with(int searched, List<Climb> next) {
    return new ModeSearch(settings, seed, data, searched, next, true);
  }
}
