package dev.sonde.engine.study;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.model.fields.PodBasis;
import dev.sonde.model.fitting.InferenceChoice;
import dev.sonde.model.structure.EmulatorFitting;
import dev.sonde.store.Run;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * Refuses a study whose runs would pass sonde's limit, or whose emulators would not fit in memory.
 */
public final class SizeCheck {
  /**
   * Bytes per pair of distinct points: a Cholesky factor for each process of the old fit and of the
   * new.
   */
  private static final double BYTES_PER_PROCESS = 8;

  /** Bytes per pair of distinct points that a fit needs while it is under way. */
  private static final double BYTES_PER_FIT = 80;

  /** Bytes per input or output of a run, which the ledger and the dashboard each keep by name. */
  private static final double BYTES_PER_VALUE = 200;

  private static final int TYPICAL_MODES = 10;

  private SizeCheck() {}

  /** {@code earlier} are the inputs of the runs that cost no budget. */
  public static void check(CampaignPlan plan, int budget, List<Map<String, Double>> earlier) {
    int runs = budget + earlier.size();
    int earlierPoints = checkPoints(plan, earlier);
    int most = mostRuns(plan, earlier.size() - earlierPoints);
    if (runs > most) {
      throw new BadInputException(
          "%d earlier runs and a budget of %d are over the limit of %d runs%s; lower budget.runs, or import fewer."
              .formatted(earlier.size(), budget, most, limitReason(plan)));
    }
    Criterion criterion = plan.goal().criterion();
    if (budget > 0 && runs > criterion.mostRuns()) {
      throw new BadInputException(
          "goal.criterion is %s, which is limited to %d runs, and the study may have %d; choose another."
              .formatted(criterion.name(), criterion.mostRuns(), runs));
    }
    checkMemory(
        plan,
        runs,
        Math.min(
            isExact(plan) ? Limits.EXACT_POINTS : EmulatorFitting.MOST_EXACT,
            earlierPoints + budget));
  }

  /**
   * Refuses runs at more distinct points than the study may have, and otherwise returns their
   * number.
   */
  public static int checkPoints(CampaignPlan plan, List<Map<String, Double>> inputs) {
    int points = new HashSet<>(inputs).size();
    if (isExact(plan) && points > Limits.EXACT_POINTS) {
      throw new BadInputException(
          "The runs are at %d distinct points, and the limit is %d%s; keep a subset. Repeats count once, if their inputs are exactly equal."
              .formatted(points, Limits.EXACT_POINTS, limitReason(plan)));
    }
    return points;
  }

  /** Whether its emulators are kriged exactly, however many the runs. */
  private static boolean isExact(CampaignPlan plan) {
    return !plan.schema().fields().isEmpty() || plan.space().fidelity().isPresent();
  }

  /** How many runs in all a study may have that has these so far. */
  public static int mostRuns(CampaignPlan plan, List<Run> runs) {
    // Only given runs can be the repeats of a deterministic study.
    List<Map<String, Double>> given =
        plan.stochastic() || !isExact(plan) ? List.of() : Run.givenInputs(runs);
    return mostRuns(plan, given.size() - new HashSet<>(given).size());
  }

  /**
   * A field's emulator costs what its runs cost, and a deterministic study's runs are all at new
   * points.
   */
  private static int mostRuns(CampaignPlan plan, int repeats) {
    if (!plan.schema().fields().isEmpty()) {
      return Limits.EXACT_POINTS;
    }
    return plan.stochastic() || !isExact(plan)
        ? Limits.RUNS
        : Math.min(Limits.RUNS, Limits.EXACT_POINTS + repeats);
  }

  private static String limitReason(CampaignPlan plan) {
    return !isExact(plan)
        ? ""
        : plan.schema().fields().isEmpty()
            ? " for a study with a fidelity"
            : " for a study with a field";
  }

  private static void checkMemory(CampaignPlan plan, int runs, int points) {
    int processes =
        plan.emulators().stream()
            .mapToInt(settings -> InferenceChoice.mostMembers(settings, points))
            .sum();
    double needed =
        (double) points * points * (BYTES_PER_PROCESS * processes + BYTES_PER_FIT)
            + BYTES_PER_VALUE * runs * (plan.space().dimension() + plan.emulators().size());
    for (FieldSettings field : plan.schema().fields()) {
      // The runs, and the modes of the old fit and of the new.
      int modes = Math.min(runs, PodBasis.MOST_MODES);
      needed +=
          Double.BYTES * (runs + 2.0 * modes) * field.cells().orElse(0)
              + BYTES_PER_PROCESS
                  * runs
                  * runs
                  * Math.min(modes, TYPICAL_MODES)
                  * InferenceChoice.mostMembers(field.emulator(), runs);
    }
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "%d runs of %d outputs need about %.0f MB of memory, and the limit here is %d MB; raise it with SONDE_JAVA_OPTS=-Xmx%.0fg, or study fewer outputs at once."
              .formatted(
                  runs,
                  plan.emulators().size() + plan.schema().fields().size(),
                  needed / (1 << 20),
                  Runtime.getRuntime().maxMemory() >> 20,
                  Math.ceil(1.25 * needed / (1 << 30))));
    }
  }
}
