package dev.sonde.app.study;

import dev.sonde.actors.Event;
import dev.sonde.actors.Plan;
import dev.sonde.actors.Threads;
import dev.sonde.app.terminal.Figures;
import dev.sonde.config.Study;
import dev.sonde.model.goals.Invert;
import dev.sonde.model.goals.Visiting;
import dev.sonde.model.inversion.Correction;
import dev.sonde.model.inversion.InversionAnswer;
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
public record Stages(
    Study study, StudyFolder folder, Journal journal, Runner runner, Consumer<String> tell) {
  public interface Runner {
    Event.Ended run(Plan plan) throws InterruptedException;
  }

  public Event.Ended run() throws InterruptedException {
    Plan whole = Plans.of(study);
    Optional<Invert> goal =
        Answers.goal(study, Invert.class).filter(invert -> invert.sampling().correctionRuns() > 0);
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
      Event.Ended ended = runner.run(whole.with(whole.goal(), designRuns));
      if (ended.verdict() != Event.Verdict.DONE) {
        return ended;
      }
    }
    Optional<InversionAnswer> answer =
        Answers.saved(folder, study, InversionAnswer.class)
            .filter(found -> !found.positions().probes().isEmpty());
    return answer.isEmpty() ? runner.run(whole) : correct(whole, goal.get(), answer.get());
  }

  private Event.Ended correct(Plan whole, Invert goal, InversionAnswer answer)
      throws InterruptedException {
    Visiting probes = probes(answer);
    int budget = Math.min(study.budget().runs(), made() + probes.unvisited(visited()).size());
    tell.accept(
        "The posterior stands; %s at its own draws will correct it."
            .formatted(Figures.count(probes.points().size(), "run")));
    Event.Ended ended = runner.run(whole.with(probes, budget));
    if (ended.verdict() != Event.Verdict.DONE) {
      return ended;
    }
    Correction correction;
    try (Threads threads = new Threads()) {
      correction =
          Correction.of(
              goal.problem(),
              answer,
              whole.layout().results(journal.runs(), journal),
              whole.answerSeed(),
              threads);
    }
    correction.corrected().ifPresent(this::save);
    ended = runner.run(whole);
    if (correction.corrected().isEmpty() && ended.verdict() == Event.Verdict.DONE) {
      Answers.saved(folder, study, InversionAnswer.class)
          .ifPresent(last -> save(last.noting(correction.outcome())));
    }
    return ended;
  }

  private boolean hasBegunToCorrect() {
    return Answers.saved(folder, study, InversionAnswer.class)
        .map(Stages::probes)
        .filter(probes -> probes.unvisited(visited()).size() < probes.points().size())
        .isPresent();
  }

  private static Visiting probes(InversionAnswer answer) {
    return new Visiting(
        Correction.CRITERION,
        answer.positions().probes().stream().map(Correction.Probe::point).toList());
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
