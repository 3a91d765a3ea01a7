package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationLikelihood;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.model.mcmc.ThinnedDraws;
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
 * @param sweeps the number made since warm-up; negative until it ends
 * @param cases draws of all the positions
 */
record GibbsChain(
    double[][] positions,
    List<LatentUpdate.Tuning> tunings,
    long sweeps,
    ThinnedDraws<double[]> parameters,
    ThinnedDraws<double[][]> cases) {

  /**
   * In its last sweeps, warm-up adds this many of its positions as anchors, {@link #ANCHOR_SPACING}
   * sweeps apart.
   */
  private static final int OWN_ANCHORS = 12;

  private static final int ANCHOR_SPACING = 4;

  /** Bounds the positions that a chain keeps. */
  private static final int MOST_POSITIONS = 12_000;

  static GibbsChain at(
      EmulatedInverseProblem emulated, double[][] positions, int warmUp, int capacity) {
    List<LatentUpdate.Tuning> tunings =
        IntStream.range(0, positions.length)
            .mapToObj(
                i -> {
                  ObservationRidge ridge = emulated.used().get(i);
                  return new LatentUpdate.Tuning(
                      ridge.anchors(), ridge.likelihood().widths(positions[i]), 0.5);
                })
            .toList();
    int cases = Math.max(24, Math.min(200, MOST_POSITIONS / emulated.all().size()));
    return new GibbsChain(
        positions, tunings, -warmUp, ThinnedDraws.empty(capacity), ThinnedDraws.empty(cases));
  }

  GibbsChain walk(
      EmulatedInverseProblem emulated,
      Optional<JointWarpProposal> jointWarp,
      long until,
      UniformRandomProvider rng) {
    GibbsSweep state =
        new GibbsSweep(emulated, positions); // A fresh factor, so rounding cannot build up.
    List<LatentUpdate.Tuning> tuned = tunings;
    ThinnedDraws.Builder<double[]> moreParameters = parameters.toBuilder();
    ThinnedDraws.Builder<double[][]> moreCases = cases.toBuilder();
    for (long sweep = sweeps + 1; sweep <= until; sweep++) {
      if (jointWarp.isPresent()) {
        Optional<JointWarpProposal.Move> move =
            jointWarp.get().propose(state.positions(), tuned, rng);
        state = move.isPresent() ? state.after(move.get(), rng) : state;
      }
      List<LatentUpdate.Outcome> outcomes = state.sweep(tuned, rng);
      GibbsSweep now = state;
      if (sweep <= 0) {
        tuned =
            retuned(
                emulated,
                outcomes,
                tuned,
                sweep % ANCHOR_SPACING == 0 && -sweep < OWN_ANCHORS * ANCHOR_SPACING);
      } else {
        moreParameters.offer(sweep, () -> emulated.problem().parameters(now.conjugate().draw(rng)));
        moreCases.offer(sweep, now::positions);
      }
    }
    return new GibbsChain(
        state.positions(), tuned, until, moreParameters.build(), moreCases.build());
  }

  private static List<LatentUpdate.Tuning> retuned(
      EmulatedInverseProblem emulated,
      List<LatentUpdate.Outcome> outcomes,
      List<LatentUpdate.Tuning> tunings,
      boolean anchoring) {
    List<LatentUpdate.Tuning> next = new ArrayList<>();
    for (int i = 0; i < outcomes.size(); i++) {
      LatentUpdate.Outcome outcome = outcomes.get(i);
      List<ObservationLikelihood.Anchor> anchors = tunings.get(i).anchors();
      if (anchoring) {
        anchors = new ArrayList<>(anchors);
        anchors.add(emulated.used().get(i).likelihood().anchor(outcome.evaluation().x()));
      }
      double[] widths = tunings.get(i).widths().clone();
      double[] seen = outcome.evaluation().widths();
      Arrays.setAll(widths, o -> widths[o] * Math.pow(seen[o] / widths[o], 0.1));
      double jumpRate = tunings.get(i).jumpRate();
      jumpRate +=
          Double.isNaN(outcome.jumpAccepted()) ? 0 : 0.04 * (outcome.jumpAccepted() - jumpRate);
      next.add(new LatentUpdate.Tuning(anchors, widths, jumpRate));
    }
    return next;
  }
}
