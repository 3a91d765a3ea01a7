package dev.sonde.engine.campaign;

import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.stage.Stage;
import dev.sonde.goals.stage.StageContext;
import dev.sonde.goals.stage.StagedGoal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.AnswerStore;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the campaigns that make up a study: one, or as many as a {@link StagedGoal} asks for. */
public final class StageRunner implements StageContext {
  /** Blocks until the campaign ends. */
  public interface Campaigns {
    CampaignEvent.Ended run(CampaignPlan plan) throws InterruptedException;
  }

  private final Study study;
  private final CampaignPlan plan;
  private final StudyFolder folder;
  private final Journal journal;
  private final Campaigns campaigns;
  private final Consumer<String> notices;
  private final ComputeThreads threads;
  private Optional<CampaignEvent.Ended> last = Optional.empty();

  private StageRunner(
      Study study,
      StudyFolder folder,
      Journal journal,
      Campaigns campaigns,
      Consumer<String> notices,
      ComputeThreads threads) {
    this.study = study;
    this.folder = folder;
    this.journal = journal;
    this.campaigns = campaigns;
    this.notices = notices;
    this.threads = threads;
    plan = CampaignPlans.of(study);
  }

  /** Returns the ending of the last campaign. */
  public static CampaignEvent.Ended runStudy(
      Study study,
      StudyFolder folder,
      Journal journal,
      Campaigns campaigns,
      Consumer<String> notices)
      throws InterruptedException {
    if (!(study.goal() instanceof StagedGoal staged)) {
      return campaigns.run(CampaignPlans.of(study));
    }
    try (ComputeThreads threads = new ComputeThreads()) {
      StageRunner runner = new StageRunner(study, folder, journal, campaigns, notices, threads);
      staged.runStages(runner);
      return runner.last.orElseThrow();
    }
  }

  @Override
  public boolean run(Stage stage) throws InterruptedException {
    CampaignEvent.Ended ended = campaigns.run(plan.with(stage, budget()));
    last = Optional.of(ended);
    return ended.verdict() == CampaignEvent.Verdict.DONE;
  }

  @Override
  public int budget() {
    return StoredStudy.study(journal).orElse(study).budget().runs();
  }

  @Override
  public boolean isExternal() {
    return plan.external();
  }

  @Override
  public List<Run> runs() {
    return journal.runs();
  }

  @Override
  public RunResults results() {
    return plan.schema().results(runs(), journal);
  }

  @Override
  public Snapshot emulators() {
    return Analysis.restore(
            plan, results(), SavedSnapshot.read(folder, plan.snapshotKey()), threads)
        .refitted(threads)
        .snapshot();
  }

  @Override
  public AnswerStore answers() {
    return new AnswerStore(folder, journal, plan.answerKey());
  }

  @Override
  public Seed answerSeed() {
    return plan.answerSeed();
  }

  @Override
  public Parallel parallel() {
    return threads;
  }

  @Override
  public void notice(String text) {
    notices.accept(text);
  }
}
