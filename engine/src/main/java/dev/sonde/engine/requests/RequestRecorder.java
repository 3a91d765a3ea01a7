package dev.sonde.engine.requests;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.recording.Recorded;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.recording.RunWithFields;
import dev.sonde.engine.study.SizeCheck;
import dev.sonde.model.BadInputException;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.StoreException;
import dev.sonde.store.StudyFolder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Carries requests out in the journal, and replies to them, for a running study and one at rest
 * alike. A request that is wrong, or that the disk cannot take, fails alone. For the journal's
 * thread.
 */
public record RequestRecorder(
    CampaignPlan plan, StudyFolder folder, Journal journal, RunRecorder runs) {
  /** Journals the proposals as runs that are awaited. Empty if nothing was written. */
  public Optional<Recorded> ask(
      PendingRequest pending, List<ProposedRun> proposals, int firstNumber, List<String> notes) {
    return attempt(
        pending,
        () -> {
          List<Run> asked = new ArrayList<>();
          for (ProposedRun proposal : proposals) {
            asked.add(
                Run.asked(
                    firstNumber + asked.size(),
                    proposal.criterion(),
                    proposal.inputs(),
                    Instant.now()));
          }
          Stream<String> warnings =
              proposals.stream().map(ProposedRun::warning).flatMap(Optional::stream).distinct();
          return record(
              pending,
              asked.stream().map(RunWithFields::new).toList(),
              new Reply.Asked(
                  asked.stream()
                      .map(run -> new Reply.AskedRun(run.number(), run.inputs()))
                      .toList(),
                  Stream.concat(notes.stream(), warnings).toList()));
        });
  }

  public Optional<Recorded> tell(PendingRequest pending, StudyRequest.Tell tell, int budget) {
    return attempt(
        pending,
        () -> {
          ToldResults told =
              new ToldResults(plan.schema(), plan.stochastic(), journal, tell.tableRows());
          SizeCheck.check(plan, budget, Run.givenInputs(told.runs()));
          if (plan.stochastic()) {
            SizeCheck.checkPoints(plan, told.runs().stream().map(Run::inputs).toList());
          }
          return record(pending, told.entries(), told.reply());
        });
  }

  /** Returns the new budget. */
  public Optional<Integer> raise(PendingRequest pending, StudyRequest.RaiseBudget raise) {
    return attempt(
        pending,
        () -> {
          int budget =
              BudgetRaise.by(
                  raise.runs(),
                  folder,
                  journal,
                  raised -> LastReply.save(journal, pending.id(), new Reply.Raised(raised)));
          pending.replyTo().accept(new Reply.Raised(budget));
          return budget;
        });
  }

  private Recorded record(PendingRequest pending, List<RunWithFields> entries, Reply reply) {
    Recorded recorded = runs.record(entries, () -> LastReply.save(journal, pending.id(), reply));
    pending.replyTo().accept(reply);
    return recorded;
  }

  private static <T> Optional<T> attempt(PendingRequest pending, Supplier<T> work) {
    try {
      if (pending.isAwaited().getAsBoolean()) {
        return Optional.of(work.get());
      }
      pending.replyTo().accept(new Reply.Failed("The request was withdrawn."));
    } catch (BadInputException e) {
      pending.replyTo().accept(new Reply.Refused(String.valueOf(e.getMessage())));
    } catch (StoreException e) {
      pending.replyTo().accept(new Reply.Failed(String.valueOf(e.getMessage())));
    }
    return Optional.empty();
  }
}
