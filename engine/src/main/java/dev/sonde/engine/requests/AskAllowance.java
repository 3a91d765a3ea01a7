package dev.sonde.engine.requests;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.study.SizeCheck;
import dev.sonde.model.analysis.Snapshot;
import java.util.List;
import java.util.Optional;

/**
 * How many runs an ask gets. Only an external study is held to its budget and its target here: in
 * any other, asking is a way to add runs by hand.
 *
 * @param notes why they are fewer than were wanted
 */
public record AskAllowance(int count, List<String> notes) {
  /** Why the study cannot hand out so many, whatever its state. */
  public static Optional<Reply> refusal(int wanted, CampaignPlan plan, Ledger ledger) {
    int most = SizeCheck.mostRuns(plan, ledger.runs());
    int room = most - ledger.counts().all();
    return wanted >= 1 && wanted <= room
        ? Optional.empty()
        : Optional.of(
            new Reply.Refused(
                "The count is %d; give 1 to %d, as a study is limited to %d runs."
                    .formatted(wanted, room, most)));
  }

  /** The notes for an ask that got this many runs, which the cost may have made fewer. */
  public List<String> notes(int given) {
    return given < count
        ? List.of(
            "What is left of the cost pays for %s; to go further, raise budget.cost and run the study again."
                .formatted(TextFormat.count(given, "run")))
        : notes;
  }

  public static AskAllowance of(int wanted, CampaignPlan plan, Ledger ledger, Snapshot snapshot) {
    Optional<String> reached = plan.external() ? plan.goal().reached(snapshot) : Optional.empty();
    if (reached.isPresent()) {
      return new AskAllowance(0, List.of("No more runs are needed: " + reached.get() + "."));
    }
    if (plan.external() && ledger.isCostSpent(snapshot)) {
      return new AskAllowance(
          0,
          List.of(
              "The budget of cost is spent; to go further, raise budget.cost and run the study again."));
    }
    int affordable =
        plan.external() && ledger.budget() > 0
            ? Math.max(0, ledger.budget() - ledger.counts().budgeted())
            : wanted;
    int unvisited = ledger.points().unvisited();
    if (unvisited < Math.min(wanted, affordable)) {
      return new AskAllowance(
          unvisited,
          List.of(
              "The inputs' levels leave %s that no run has had."
                  .formatted(TextFormat.count(unvisited, "point"))));
    }
    return affordable >= wanted
        ? new AskAllowance(wanted, List.of())
        : new AskAllowance(
            affordable,
            List.of(
                "The budget of %d leaves %s; to go further, raise budget.runs and run the study again."
                    .formatted(ledger.budget(), TextFormat.count(affordable, "run"))));
  }
}
