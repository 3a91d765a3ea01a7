package dev.sonde.model.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * One Gibbs chain between two slices of work. Immutable.
 *
 * @param positions of the observations in use
 * @param sweeps those made since warm-up; negative until it ends
 * @param cases draws of all the positions
 */
record Walker(
    double[][] positions,
    List<Visit.Tuning> tunings,
    long sweeps,
    Trace<double[]> parameters,
    Trace<double[][]> cases) {

  /** In its last sweeps, warm-up takes this many positions as further anchors, so far apart. */
  private static final int OWN_ANCHORS = 12;

  private static final int ANCHOR_SPACING = 4;

  /** Bounds the positions that a chain keeps. */
  private static final int MOST_POSITIONS = 12_000;

  static Walker at(Atlas atlas, double[][] positions, int warmUp, int capacity) {
    List<Visit.Tuning> tunings =
        IntStream.range(0, positions.length)
            .mapToObj(
                i -> {
                  Ridge ridge = atlas.used().get(i);
                  return new Visit.Tuning(ridge.anchors(), ridge.gauge().widths(positions[i]), 0.5);
                })
            .toList();
    int cases = Math.max(24, Math.min(200, MOST_POSITIONS / atlas.all().size()));
    return new Walker(positions, tunings, -warmUp, Trace.empty(capacity), Trace.empty(cases));
  }

  Walker walk(Atlas atlas, Optional<Swell> swell, long until, UniformRandomProvider rng) {
    Sweeper sweeper = new Sweeper(atlas, positions); // A fresh factor, so rounding cannot build up.
    List<Visit.Tuning> tuned = tunings;
    Trace.Builder<double[]> moreParameters = parameters.toBuilder();
    Trace.Builder<double[][]> moreCases = cases.toBuilder();
    for (long sweep = sweeps + 1; sweep <= until; sweep++) {
      if (swell.isPresent()) {
        Optional<Swell.Move> move = swell.get().propose(sweeper.positions(), tuned, rng);
        sweeper = move.isPresent() ? sweeper.after(move.get(), rng) : sweeper;
      }
      List<Visit.Outcome> outcomes = sweeper.sweep(tuned, rng);
      Sweeper now = sweeper;
      if (sweep <= 0) {
        tuned =
            retuned(
                atlas,
                outcomes,
                tuned,
                sweep % ANCHOR_SPACING == 0 && -sweep < OWN_ANCHORS * ANCHOR_SPACING);
      } else {
        moreParameters.offer(sweep, () -> atlas.problem().parameters(now.belief().draw(rng)));
        moreCases.offer(sweep, now::positions);
      }
    }
    return new Walker(sweeper.positions(), tuned, until, moreParameters.build(), moreCases.build());
  }

  private static List<Visit.Tuning> retuned(
      Atlas atlas, List<Visit.Outcome> outcomes, List<Visit.Tuning> tunings, boolean anchoring) {
    List<Visit.Tuning> next = new ArrayList<>();
    for (int i = 0; i < outcomes.size(); i++) {
      Visit.Outcome outcome = outcomes.get(i);
      List<Gauge.Anchor> anchors = tunings.get(i).anchors();
      if (anchoring) {
        anchors = new ArrayList<>(anchors);
        anchors.add(atlas.used().get(i).gauge().anchor(outcome.trial().x()));
      }
      double[] widths = tunings.get(i).widths().clone();
      double[] seen = outcome.trial().widths();
      Arrays.setAll(widths, o -> widths[o] * Math.pow(seen[o] / widths[o], 0.1));
      double leaping = tunings.get(i).leaping();
      leaping += Double.isNaN(outcome.leapt()) ? 0 : 0.04 * (outcome.leapt() - leaping);
      next.add(new Visit.Tuning(anchors, widths, leaping));
    }
    return next;
  }
}
