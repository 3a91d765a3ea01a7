package dev.sonde.app.status;

import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Warnings that a figure rests on inputs at which runs fail, where the emulators have no results.
 */
public final class FailureWarnings {
  /** Enough for the failing share to within about half a percent. */
  private static final int POINTS = 1024;

  private FailureWarnings() {}

  /** For means, percentiles and probabilities, where runs fail for this share of the inputs. */
  public static List<String> ofDistributions(double failing) {
    return ifNotable(
        failing,
        "A probability counts a failed run as not meeting the condition; if a failure is itself the danger, add that share. The mean, sd and percentiles include what the emulator extrapolates there; export with --given-success leaves it out.");
  }

  /** For those figures conditional on success. */
  public static List<String> ofSuccesses(double failing) {
    return ifNotable(failing, "All figures, probabilities too, count only the runs that succeed.");
  }

  /** For Sobol indices, which take the emulators over the whole of the inputs' distribution. */
  public static List<String> ofIndices(Study study, Snapshot snapshot) {
    return ifNotable(
        snapshot.failingShare(
            UncertaintyPropagation.of(study.space(), POINTS, new Seed(study.seed()).branch("risk"))
                .points()),
        "The indices include what the emulator extrapolates there, and say nothing of which inputs make runs fail. Narrow the inputs to where runs succeed.");
  }

  /** For a sample of misfits, of which this share are at points that fail. */
  public static List<String> ofMisfits(double failing) {
    return ifNotable(
        failing,
        "The misfit is extrapolated there; `predict` gives each point's chance of success.");
  }

  private static List<String> ifNotable(double failing, String consequence) {
    return failing >= Snapshot.NOTABLE_FAILING_SHARE
        ? List.of(
            "Runs are expected to fail for about %s of the inputs. %s"
                .formatted(TextFormat.percent(failing), consequence))
        : List.of();
  }

  /**
   * For predictions at points with these chances of success.
   *
   * @param places words the indices of some points, as in "at 2 points, first on line 3"
   */
  public static List<String> ofPredictions(double[] chances, Function<int[], String> places) {
    int[] failing = IntStream.range(0, chances.length).filter(i -> chances[i] < 0.5).toArray();
    return failing.length == 0
        ? List.of()
        : List.of(
            "A run is more likely to fail than to succeed %s. The prediction there is extrapolated from runs that succeeded elsewhere, and the simulator may have no such result."
                .formatted(places.apply(failing)));
  }
}
