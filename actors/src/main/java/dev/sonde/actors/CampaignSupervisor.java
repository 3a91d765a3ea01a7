package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.CampaignEvent.Verdict;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults.Result;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.UptimePeriod;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Keeps the slots filled within the budget, and is the journal's only writer: a run is journalled
 * before it starts, and its result before anything uses it.
 */
final class CampaignSupervisor extends AbstractBehavior<CampaignSupervisor.Command> {
  sealed interface Command {}

  record Proposed(int run, double[] point, String criterion) implements Command {}

  record AttemptEnded(int run, Outcome outcome) implements Command {}

  /** A {@code makeshift} has no emulators, because the analysis is broken. */
  record Analysed(Snapshot snapshot, boolean makeshift) implements Command {}

  /** Something of sonde's own broke, and the study cannot go on. */
  record Faulted(Throwable cause) implements Command {}

  private record Journalled(Run run, Map<String, double[]> fields, List<Run> revised)
      implements Command {}

  private record Tick() implements Command {}

  private record Looked(ControlFlags look) implements Command {}

  private record Closed(Ended ending) implements Command {}

  private static final Duration TICK = Duration.ofMillis(500);
  private static final int TICKS_PER_HEARTBEAT = 20;

  private final CampaignContext workplace;
  private final CampaignPlan plan;
  private final Ledger ledger;
  private final FieldValidator vetting;
  private final SlotAllocator dispatch;
  private final ActorRef<DesignSupervisor.Command> design;
  private final ActorRef<AnalysisSupervisor.Command> analysis;
  private final Map<Integer, ActorRef<SimulatorRunner.Command>> runners = new HashMap<>();

  /** In lock-step, the results of the round so far. */
  private final List<Result> withheld = new ArrayList<>();

  private final Set<Integer> cancelling = new HashSet<>();
  private Snapshot snapshot = Snapshot.EMPTY;
  private int passedOn;

  private int writing;

  private long ticks;
  private boolean briefed;
  private boolean makeshift;

  /** Empty until the folder has been looked at. */
  private Optional<ControlFlags> look = Optional.empty();

  private boolean closing;

  static Behavior<Command> create(CampaignContext workplace, RecoveredState outset) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), TICK);
          return Behaviors.setup(context -> new CampaignSupervisor(context, workplace, outset));
        });
  }

  private CampaignSupervisor(
      ActorContext<Command> context, CampaignContext workplace, RecoveredState outset) {
    super(context);
    this.workplace = workplace;
    this.plan = workplace.plan();
    ledger = outset.ledger();
    vetting = outset.vetting();
    dispatch = new SlotAllocator(workplace, ledger);
    List<Run> runs = ledger.runs();
    passedOn = outset.results().size();

    design =
        context.spawn(
            DesignSupervisor.create(workplace, runs, ledger.runsLeft(), context.getSelf()),
            "design");
    analysis =
        context.spawn(AnalysisSupervisor.create(workplace, outset, context.getSelf()), "analysis");
    List.of(design, analysis).forEach(context::watch);
    List<Run> out =
        runs.stream()
            .filter(run -> run.status() == Run.Status.RUNNING && !run.isAwaited())
            .toList();
    workplace.crew().await(out.stream().map(Run::number).collect(Collectors.toSet()));
    out.stream().filter(run -> !run.isQueued()).forEach(this::spawnRunner);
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
    dispatch.receive(proposed);
    return proceed();
  }

  private Behavior<Command> onAttemptEnded(AttemptEnded ended) {
    runners.remove(ended.run());
    Map<String, double[]> fields =
        ended.outcome() instanceof Outcome.Succeeded success ? success.fields() : Map.of();
    List<Run> ruled =
        vetting.admit(
            RetryPolicy.after(
                ledger.get(ended.run()), ended.outcome(), ledger.isStopped(), workplace),
            fields);
    record(new Journalled(ruled.get(0), fields, ruled.subList(1, ruled.size())));
    return this;
  }

  private Behavior<Command> onJournalled(Journalled journalled) {
    writing--;
    Run run = journalled.run();
    if (run.isQueued()) {
      return proceed();
    }
    if (run.status() == Run.Status.RUNNING) {
      getContext()
          .getLog()
          .info(
              "Run {} starts on {}, attempt {}, by {}: {}",
              run.number(),
              run.worker(),
              run.attempts(),
              run.criterion(),
              run.inputs());
      spawnRunner(run);
    } else {
      ledger.enter(run);
      workplace.crew().release(run.number());
      workplace.events().accept(new CampaignEvent.RunEnded(run));
      if (!journalled.revised().isEmpty()) {
        journalled
            .revised()
            .forEach(other -> workplace.events().accept(new CampaignEvent.RunEnded(other)));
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
    makeshift = analysed.makeshift();
    design.tell(new DesignSupervisor.Consider(snapshot));
    report();
    return proceed();
  }

  private Behavior<Command> onTick() {
    boolean heartbeat = ticks++ % TICKS_PER_HEARTBEAT == 0;
    Optional<UptimePeriod> ended = ledger.offer(dispatch.slots(), Instant.now());
    var shift = ledger.shift(Instant.now());
    boolean full = look.map(ControlFlags::diskFull).orElse(true);
    inJournalOrder(
        () -> {
          ended.ifPresent(workplace.journal()::save);
          if (heartbeat && !full) {
            workplace.journal().save(shift);
          }
          return new Looked(ControlFlags.at(workplace.folder()));
        });
    return this;
  }

  private Behavior<Command> onLooked(Looked looked) {
    ControlFlags now = looked.look();
    if (now.knocked()) {
      close(new Ended(Verdict.KNOCKED, ""));
      return this;
    }
    now.news(look, workplace.folder()).forEach(workplace::notice);
    look = Optional.of(now);
    now.cancelled().stream().filter(cancelling::add).forEach(this::cancel);
    if (now.stopRequested() && !ledger.isStopped()) {
      ledger.stop();
      runners.values().forEach(runner -> runner.tell(new SimulatorRunner.Cancel()));
    }
    return proceed();
  }

  /** One that is between two attempts is tried again at the next look. */
  private void cancel(int number) {
    Optional<Run> run = ledger.find(number).filter(own -> own.status() == Run.Status.RUNNING);
    if (runners.containsKey(number)) {
      runners.get(number).tell(new SimulatorRunner.Cancel());
    } else if (run.filter(own -> own.isAwaited() || own.isQueued()).isPresent()) {
      ledger.withdraw(number);
      record(
          new Journalled(run.orElseThrow().cancelled(false, Instant.now()), Map.of(), List.of()));
    } else if (run.isPresent()) {
      cancelling.remove(number);
    }
  }

  /** Passes results on, fills the free slots, and closes the study when nothing is left to do. */
  private Behavior<Command> proceed() {
    if (!briefed) { // The goal may have been reached already.
      return this;
    }
    Optional<Ended> hold = ledger.hold(snapshot, Instant.now());
    boolean roundOver = ledger.isIdle() && (hold.isPresent() || !dispatch.hasRoundLeft());
    if (!withheld.isEmpty() && (plan.batch().isEmpty() || roundOver)) {
      withheld.sort(Comparator.comparingInt(Result::run));
      analysis.tell(new AnalysisSupervisor.Learn(List.copyOf(withheld)));
      passedOn += withheld.size();
      withheld.clear();
    }
    boolean analysed = snapshot.fittedOn() == passedOn;
    if (hold.isEmpty() && roundOver && analysed) {
      plan.batch().ifPresent(dispatch::beginRound);
    }
    if (!ledger.isStopped() && look.filter(ControlFlags::allowsLaunches).isPresent()) {
      fillSlots(hold.isEmpty());
    }
    if (hold.isPresent() && ledger.isIdle() && writing == 0 && analysed) {
      if (hold.get().verdict() == Verdict.DONE
          && (makeshift || !plan.goal().isAnswered(snapshot))) {
        analysis.tell(new AnalysisSupervisor.Conclude());
      } else {
        close(hold.get());
      }
    }
    return this;
  }

  private void fillSlots(boolean fresh) {
    for (Optional<Run> run = dispatch.next(fresh); run.isPresent(); run = dispatch.next(fresh)) {
      record(new Journalled(run.get(), Map.of(), List.of()));
    }
    int count = fresh ? dispatch.request() : 0;
    if (count > 0) {
      design.tell(
          new DesignSupervisor.Propose(count, passedOn, ledger.typicalRun(), dispatch.slots()));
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
    FinalEntries writes = FinalEntries.of(ending, ledger);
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
            (message, failure) ->
                failure == null ? message : new Faulted(ComputeThreads.cause(failure)));
  }

  private void report() {
    workplace.events().accept(ledger.progress(snapshot, Instant.now()));
  }
}
