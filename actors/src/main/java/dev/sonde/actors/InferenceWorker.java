package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.compute.IncrementalTask;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Advances one chain in slices, reports when it has settled, and rests until there are new data.
 * Data that come meanwhile wait for it to settle, or a busy study would never get a result; only
 * the newest are kept. Another node runs the chain if one can.
 */
final class InferenceWorker<D, R> extends AbstractBehavior<InferenceWorker.Command<D, R>> {
  sealed interface Command<D, R> {}

  record Follow<D, R>(D data) implements Command<D, R> {}

  private record Advanced<D, R>(IncrementalTask<D, R> chain) implements Command<D, R> {}

  private record Settled<D, R>(IncrementalTask<D, R> chain, R result) implements Command<D, R> {}

  private record Broke<D, R>(D data, Throwable cause) implements Command<D, R> {}

  private record Returned<D, R>(Optional<R> result) implements Command<D, R> {}

  /** Has another node settle the chain on these data. Empty if none did. */
  interface Loan<D, R> {
    CompletableFuture<Optional<R>> of(D data);
  }

  /** Where results and faults go. Called on the actor's thread, so they only send a message. */
  record Reports<D, R>(Consumer<R> settled, BiConsumer<D, Throwable> broke) {}

  private final ComputeThreads threads;
  private final Function<D, IncrementalTask<D, R>> start;
  private final Loan<D, R> loan;
  private final Reports<D, R> reports;
  private final Backoff backoff = new Backoff();
  private Duration pause = Duration.ZERO;
  private Optional<IncrementalTask<D, R>> resting = Optional.empty();
  private Optional<D> current = Optional.empty();
  private Optional<D> waiting = Optional.empty();

  static <D, R> Behavior<Command<D, R>> create(
      ComputeThreads threads,
      Function<D, IncrementalTask<D, R>> start,
      Loan<D, R> loan,
      Reports<D, R> reports) {
    return Behaviors.setup(
        context -> new InferenceWorker<>(context, threads, start, loan, reports));
  }

  private InferenceWorker(
      ActorContext<Command<D, R>> context,
      ComputeThreads threads,
      Function<D, IncrementalTask<D, R>> start,
      Loan<D, R> loan,
      Reports<D, R> reports) {
    super(context);
    this.threads = threads;
    this.start = start;
    this.loan = loan;
    this.reports = reports;
  }

  @Override
  public Receive<Command<D, R>> createReceive() {
    return newReceiveBuilder().onAnyMessage(this::onCommand).build();
  }

  private Behavior<Command<D, R>> onCommand(Command<D, R> command) {
    if (command instanceof Follow<D, R> follow) {
      waiting = Optional.of(follow.data());
    } else if (command instanceof Advanced<D, R> advanced) {
      slice(advanced::chain);
    } else if (command instanceof Settled<D, R> settled) {
      rest(Optional.of(settled.chain()));
      backoff.reset();
      reports.settled().accept(settled.result());
    } else if (command instanceof Returned<D, R> returned) {
      onReturned(returned.result());
    } else if (command instanceof Broke<D, R> broke) {
      pause = backoff.next();
      rest(Optional.empty()); // The next data get a new chain.
      reports.broke().accept(broke.data(), broke.cause());
    }
    if (current.isEmpty() && waiting.isPresent()) {
      D data = waiting.get();
      current = waiting;
      waiting = Optional.empty();
      if (pause.isZero()) {
        getContext()
            .pipeToSelf(
                loan.of(data),
                (result, failure) -> new Returned<>(failure == null ? result : Optional.empty()));
      } else {
        getContext().scheduleOnce(pause, getContext().getSelf(), new Returned<>(Optional.empty()));
        pause = Duration.ZERO;
      }
    }
    return this;
  }

  private void onReturned(Optional<R> result) {
    D data = current.orElseThrow();
    Optional<IncrementalTask<D, R>> last = resting;
    if (result.isPresent()) {
      rest(Optional.empty());
      reports.settled().accept(result.get());
    } else {
      slice(() -> last.map(chain -> chain.carriedTo(data)).orElseGet(() -> start.apply(data)));
    }
  }

  private void rest(Optional<IncrementalTask<D, R>> chain) {
    resting = chain;
    current = Optional.empty();
  }

  private void slice(Supplier<IncrementalTask<D, R>> from) {
    D data = current.orElseThrow();
    Supplier<Command<D, R>> work =
        () -> {
          IncrementalTask<D, R> chain = from.get();
          return chain.settled()
              ? new Settled<>(chain, chain.result(threads))
              : new Advanced<>(chain.advance(threads));
        };
    getContext()
        .pipeToSelf(
            supplyAsync(work, threads.chains()),
            (message, failure) ->
                failure == null ? message : new Broke<>(data, ComputeThreads.cause(failure)));
  }
}
