package dev.sonde.engine;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.goal.Goal;
import dev.sonde.store.StudySchema;
import java.util.List;
import java.util.Optional;

/**
 * What a campaign is to do.
 *
 * @param emulators one per output
 * @param external whether it waits for results to be told
 * @param batch the size of each round in lock-step; empty for a live campaign
 * @param snapshotKey tells the saved snapshot of this plan from that of another
 * @param answerKey does the same for the saved answer
 */
public record CampaignPlan(
    StudySchema layout,
    List<EmulatorSettings> emulators,
    Goal goal,
    Budget budget,
    int slots,
    int retries,
    boolean external,
    Optional<Integer> batch,
    Seed seed,
    String snapshotKey,
    String answerKey) {

  public Seed answerSeed() {
    return seed.branch("answer");
  }

  /** How many more runs could be at new points, after so many. */
  public int room(int runs) {
    return (int) Math.max(0, layout.space().size() - runs);
  }

  public Seed proposalSeed(int run) {
    return seed.branch("proposal").branch(run);
  }

  /** For one stage of a study. */
  public CampaignPlan with(Goal other, int runs) {
    Budget part = new Budget(runs, budget.initial(), budget.time());
    return new CampaignPlan(
        layout,
        emulators,
        other,
        part,
        slots,
        retries,
        external,
        batch,
        seed,
        snapshotKey,
        answerKey);
  }
}
