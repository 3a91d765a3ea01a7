package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Proposes runs that are to be made elsewhere, as the loop would. */
public final class Proposals {
  private Proposals() {}

  /** Each allows for those before it, and for the runs that are out. */
  public static List<Run> next(CampaignPlan plan, List<Run> runs, Snapshot snapshot, int count) {
    InputSpace space = plan.layout().space();
    double[][] out = points(plan, runs, run -> run.status() == Run.Status.RUNNING);
    double[][] abandoned =
        points(plan, runs, run -> run.status() != Run.Status.RUNNING && !run.isInformative());
    Iterator<double[]> opening =
        InitialDesign.remaining(plan, runs, points(plan, runs, run -> true)).iterator();
    int first = Run.nextNumber(runs);
    List<Run> asked = new ArrayList<>();
    for (int number = first; number < first + Math.min(count, plan.room(runs.size())); number++) {
      Proposal proposal =
          opening.hasNext()
              ? new Proposal(opening.next(), Run.INITIAL, Optional.empty())
              : Proposal.of(
                  plan.goal().criterion(),
                  new AcquisitionContext(space, snapshot, out, abandoned),
                  plan.proposalSeed(number));
      out = Points.join(out, proposal.point());
      asked.add(
          Run.asked(number, proposal.criterion(), space.fromUnit(proposal.point()), Instant.now()));
    }
    return asked;
  }

  private static double[][] points(CampaignPlan plan, List<Run> runs, Predicate<Run> wanted) {
    return runs.stream()
        .filter(wanted)
        .map(run -> plan.layout().space().toUnit(run.inputs()))
        .toArray(double[][]::new);
  }
}
