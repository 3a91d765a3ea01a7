package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.actors.Event.Ended;
import dev.sonde.actors.Event.Verdict;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulation.Results.Result;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps the slots filled within the budget, and is the journal's only writer: a run is journalled
 * before it starts, and its result before anything uses it.
 */
final class CampaignSupervisor extends AbstractBehavior<CampaignSupervisor.Command> {
  sealed interface Command {}

  record Proposed(int run, double[] point, String criterion) implements Command {}

  record AttemptEnded(int run, Outcome outcome) implements Command {}

  record Analysed(Snapshot snapshot) implements Command {}

  /** Something of sonde's own broke, and the study cannot go on. */
  record Faulted(Throwable cause) implements Command {}

  private record Journalled(Run run, Map<String, double[]> fields, List<Run> revised)
      implements Command {}

  private record Tick() implements Command {}

  private record Looked(boolean stopRequested, boolean knocked) implements Command {}

  private record Closed(Ended ending) implements Command {}

  private static final Duration TICK = Duration.ofMillis(500);
  private static final int TICKS_PER_HEARTBEAT = 20;

  private final Workplace workplace;
  private final Plan plan;
  private final Ledger ledger;
  private final Vetting vetting;
  private final ActorRef<DesignSupervisor.Command> design;
  private final ActorRef<EmulatorSupervisor.Command> emulators;
  private final ActorRef<AnswerSupervisor.Command> answers;
  private final Map<Integer, ActorRef<SimulatorRunner.Command>> runners = new HashMap<>();

  /** Proposals that came while launches were held. */
  private final Deque<Proposed> spare = new ArrayDeque<>();

  /** In lock-step, the results of the round so far. */
  private final List<Result> withheld = new ArrayList<>();

  private Snapshot snapshot = Snapshot.EMPTY;
  private int passedOn;
  private int requested;
  private int writing;
  private int leftInRound;
  private long ticks;
  private boolean briefed;
  private boolean closing;

  static Behavior<Command> create(Workplace workplace, Outset outset) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), TICK);
          return Behaviors.setup(context -> new CampaignSupervisor(context, workplace, outset));
        });
  }

  private CampaignSupervisor(ActorContext<Command> context, Workplace workplace, Outset outset) {
    super(context);
    this.workplace = workplace;
    this.plan = workplace.plan();
    ledger = outset.ledger();
    vetting = outset.vetting();
    List<Run> runs = ledger.runs();
    passedOn = outset.results().size();

    design =
        context.spawn(
            DesignSupervisor.create(workplace, runs, ledger.runsLeft(), context.getSelf()),
            "design");
    answers =
        context.spawn(
            AnswerSupervisor.create(workplace, outset.answer(), passedOn, context.getSelf()),
            "answers");
    emulators =
        context.spawn(
            EmulatorSupervisor.create(
                workplace, outset.results(), outset.snapshot(), answers, context.getSelf()),
            "emulators");
    List.of(design, answers, emulators).forEach(context::watch);
    runs.stream()
        .filter(run -> run.status() == Run.Status.RUNNING && !run.isAwaited())
        .forEach(this::spawnRunner);
    context.getSelf().tell(new Tick());
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Closed.class, this::onClosed)
        .onMessage(Command.class, message -> closing, message -> this)
        .onMessage(Proposed.class, this::onProposed)
        .onMessage(AttemptEnded.class, this::onAttemptEnded)
        .onMessage(Journalled.class, this::onJournalled)
        .onMessage(Analysed.class, this::onAnalysed)
        .onMessage(Tick.class, tick -> onTick())
        .onMessage(Looked.class, this::onLooked)
        .onMessage(Faulted.class, faulted -> onFault(faulted.cause()))
        .onSignal(
            Terminated.class,
            dead ->
                onFault(new IllegalStateException(dead.getRef().path().name() + " has crashed")))
        .build();
  }

  private Behavior<Command> onProposed(Proposed proposed) {
    requested--;
    spare.addLast(proposed);
    return proceed();
  }

  private Behavior<Command> onAttemptEnded(AttemptEnded ended) {
    runners.remove(ended.run());
    Map<String, double[]> fields =
        ended.outcome() instanceof Outcome.Succeeded success ? success.fields() : Map.of();
    List<Run> ruled =
        vetting.admit(
            Attempts.after(ledger.get(ended.run()), ended.outcome(), ledger.isStopped(), workplace),
            fields);
    record(new Journalled(ruled.get(0), fields, ruled.subList(1, ruled.size())));
    return this;
  }

  private Behavior<Command> onJournalled(Journalled journalled) {
    writing--;
    Run run = journalled.run();
    if (run.status() == Run.Status.RUNNING) {
      getContext()
          .getLog()
          .info(
              "Run {} starts, attempt {}, by {}: {}",
              run.number(),
              run.attempts(),
              run.criterion(),
              run.inputs());
      spawnRunner(run);
    } else {
      ledger.enter(run);
      workplace.events().accept(new Event.RunEnded(run));
      if (!journalled.revised().isEmpty()) {
        journalled.revised().forEach(other -> workplace.events().accept(new Event.RunEnded(other)));
        close(new Ended(Verdict.REVISED, ""));
        return this;
      }
      if (run.isInformative()) {
        withheld.add(
            plan.layout()
                .result(run, name -> Objects.requireNonNull(journalled.fields().get(name))));
      } else {
        design.tell(new DesignSupervisor.Abandon(run.number()));
      }
    }
    report();
    return proceed();
  }

  private Behavior<Command> onAnalysed(Analysed analysed) {
    briefed = true;
    snapshot = analysed.snapshot();
    design.tell(new DesignSupervisor.Consider(snapshot));
    report();
    return proceed();
  }

  private Behavior<Command> onTick() {
    boolean heartbeat = ticks++ % TICKS_PER_HEARTBEAT == 0;
    var shift = ledger.shift(Instant.now());
    inJournalOrder(
        () -> {
          if (heartbeat) {
            workplace.journal().save(shift);
          }
          return new Looked(workplace.folder().isStopRequested(), workplace.folder().isKnockedAt());
        });
    return this;
  }

  private Behavior<Command> onLooked(Looked looked) {
    if (looked.knocked()) {
      close(new Ended(Verdict.KNOCKED, ""));
      return this;
    }
    if (looked.stopRequested() && !ledger.isStopped()) {
      ledger.stop();
      runners.values().forEach(runner -> runner.tell(new SimulatorRunner.Cancel()));
    }
    return proceed();
  }

  /** Passes results on, fills the free slots, and closes the study when nothing is left to do. */
  private Behavior<Command> proceed() {
    if (!briefed) { // The goal may have been reached already.
      return this;
    }
    Optional<Ended> hold = ledger.hold(snapshot, Instant.now());
    boolean roundOver =
        ledger.running() == 0 && (hold.isPresent() || leftInRound + requested + spare.size() == 0);
    if (!withheld.isEmpty() && (plan.batch().isEmpty() || roundOver)) {
      withheld.sort(Comparator.comparingInt(Result::run));
      emulators.tell(new EmulatorSupervisor.Learn(List.copyOf(withheld)));
      passedOn += withheld.size();
      withheld.clear();
    }
    boolean analysed = snapshot.fittedOn() == passedOn;
    if (hold.isEmpty()) {
      if (plan.batch().isPresent() && roundOver && analysed) {
        leftInRound = plan.batch().get();
      }
      fillSlots();
    } else if (ledger.running() + writing == 0 && analysed) {
      if (hold.get().verdict() == Verdict.DONE && !plan.goal().isAnswered(snapshot)) {
        answers.tell(new AnswerSupervisor.Conclude());
      } else {
        close(hold.get());
      }
    }
    return this;
  }

  private void fillSlots() {
    while (!spare.isEmpty()) {
      Proposed next = spare.removeFirst();
      Map<String, Double> inputs = plan.layout().space().fromUnit(next.point());
      Run run = Run.launched(next.run(), next.criterion(), inputs, Instant.now(), workplace.host());
      record(new Journalled(run, Map.of(), List.of()));
    }
    int free = Math.min(plan.slots() - ledger.running(), ledger.runsLeft()) - requested;
    if (plan.batch().isPresent()) {
      free = Math.max(0, Math.min(free, leftInRound));
      leftInRound -= free;
    }
    if (free > 0) {
      requested += free;
      design.tell(new DesignSupervisor.Propose(free, passedOn, ledger.typicalRun()));
    }
  }

  /** A start counts at once, so that its slot is not given twice; an end only once it is safe. */
  private void record(Journalled entry) {
    Run run = entry.run();
    if (run.status() == Run.Status.RUNNING) {
      ledger.enter(run);
    }
    writing++;
    var shift = ledger.shift(Instant.now());
    Journal journal = workplace.journal();
    inJournalOrder(
        () -> {
          journal.atomically(
              () -> {
                journal.save(run, entry.fields());
                entry.revised().forEach(journal::save);
                journal.save(shift);
              });
          return entry;
        });
  }

  private void spawnRunner(Run run) {
    runners.put(
        run.number(),
        getContext()
            .spawn(
                SimulatorRunner.create(workplace, run, ledger.isStopped(), getContext().getSelf()),
                "run-" + run.number() + "-" + run.attempts()));
  }

  private Behavior<Command> onFault(Throwable cause) {
    if (!closing) {
      getContext().getLog().error("The study cannot go on", cause);
      close(
          new Ended(
              Verdict.FAULT,
              cause instanceof OutOfMemoryError
                  ? "sonde ran out of memory; give it more with SONDE_JAVA_OPTS=-Xmx…"
                  : String.valueOf(cause.getMessage())));
    }
    return this;
  }

  private void close(Ended ending) {
    closing = true;
    Closing writes = Closing.of(ending, ledger);
    getContext()
        .pipeToSelf(
            supplyAsync(() -> writes.into(workplace.journal()), workplace.threads().journal()),
            (ended, failure) -> new Closed(failure == null ? ended : ending));
  }

  private Behavior<Command> onClosed(Closed closed) {
    workplace.events().accept(closed.ending());
    return Behaviors.stopped();
  }

  private void inJournalOrder(Supplier<Command> work) {
    getContext()
        .pipeToSelf(
            supplyAsync(work, workplace.threads().journal()),
            (message, failure) -> failure == null ? message : new Faulted(Threads.cause(failure)));
  }

  private void report() {
    workplace.events().accept(ledger.progress(snapshot, Instant.now()));
  }
}
