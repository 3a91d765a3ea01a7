package dev.sonde.app.run;

import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.correction.ImportanceCorrection;
import dev.sonde.goals.invert.posterior.CorrectionProbe;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.model.goal.FixedPoints;
import dev.sonde.store.Journal;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.StudyFolder;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The campaigns that make up a study. Most studies are one. An inversion with correction runs is
 * three: the design, the runs at the finished posterior's own draws, and whatever is left to do.
 * Which comes next is read from the folder, so a restart takes up the right one.
 */
public record StageRunner(
    Study study, StudyFolder folder, Journal journal, Runner runner, Consumer<String> tell) {
  public interface Runner {
    CampaignEvent.Ended run(CampaignPlan plan) throws InterruptedException;
  }

  public CampaignEvent.Ended run() throws InterruptedException {
    CampaignPlan whole = CampaignPlans.of(study);
    Optional<InversionGoal> goal =
        StoredAnswers.goal(study, InversionGoal.class)
            .filter(invert -> invert.sampling().correctionRuns() > 0);
    if (goal.isPresent() && study.isExternal()) {
      tell.accept(
          "Warning: goal.correction-runs needs a simulator that sonde starts, so the answer will not be corrected.");
    }
    if (goal.isEmpty() || study.isExternal()) {
      return runner.run(whole);
    }
    int designRuns = study.budget().runs() - goal.get().sampling().correctionRuns();
    if (!hasBegunToCorrect()) {
      if (made() > designRuns) {
        if (made() < study.budget().runs()) {
          tell.accept(
              "Warning: too few runs are left for goal.correction-runs, so the answer will not be corrected; that takes budget.runs = %d."
                  .formatted(made() + goal.get().sampling().correctionRuns()));
        }
        return runner.run(whole);
      }
      CampaignEvent.Ended ended = runner.run(whole.with(whole.goal(), designRuns));
      if (ended.verdict() != CampaignEvent.Verdict.DONE) {
        return ended;
      }
    }
    Optional<InversionAnswer> answer =
        StoredAnswers.saved(folder, study, InversionAnswer.class)
            .filter(found -> !found.positions().probes().isEmpty());
    return answer.isEmpty() ? runner.run(whole) : correct(whole, goal.get(), answer.get());
  }

  private CampaignEvent.Ended correct(
      CampaignPlan whole, InversionGoal goal, InversionAnswer answer) throws InterruptedException {
    FixedPoints probes = probes(answer);
    int budget = Math.min(study.budget().runs(), made() + probes.unvisited(visited()).size());
    tell.accept(
        "The posterior stands; %s at its own draws will correct it."
            .formatted(TextFormat.count(probes.points().size(), "run")));
    CampaignEvent.Ended ended = runner.run(whole.with(probes, budget));
    if (ended.verdict() != CampaignEvent.Verdict.DONE) {
      return ended;
    }
    ImportanceCorrection correction;
    try (ComputeThreads threads = new ComputeThreads()) {
      correction =
          ImportanceCorrection.of(
              goal.problem(),
              answer,
              whole.layout().results(journal.runs(), journal),
              whole.answerSeed(),
              threads);
    }
    correction.corrected().ifPresent(this::save);
    ended = runner.run(whole);
    if (correction.corrected().isEmpty() && ended.verdict() == CampaignEvent.Verdict.DONE) {
      StoredAnswers.saved(folder, study, InversionAnswer.class)
          .ifPresent(last -> save(last.noting(correction.outcome())));
    }
    return ended;
  }

  private boolean hasBegunToCorrect() {
    return StoredAnswers.saved(folder, study, InversionAnswer.class)
        .map(StageRunner::probes)
        .filter(probes -> probes.unvisited(visited()).size() < probes.points().size())
        .isPresent();
  }

  private static FixedPoints probes(InversionAnswer answer) {
    return new FixedPoints(
        ImportanceCorrection.CRITERION,
        answer.positions().probes().stream().map(CorrectionProbe::point).toList());
  }

  private double[][] visited() {
    return journal.runs().stream()
        .map(run -> study.space().toUnit(run.inputs()))
        .toArray(double[][]::new);
  }

  private int made() {
    return (int) journal.runs().stream().filter(run -> !run.isGiven()).count();
  }

  private void save(InversionAnswer answer) {
    SavedAnswer.write(folder, study.answerKey(), answer);
  }
}
