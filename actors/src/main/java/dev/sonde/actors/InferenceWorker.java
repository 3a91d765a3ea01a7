package dev.sonde.actors;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.compute.IncrementalTask;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Advances one chain in slices, reports when it has settled, and keeps it for the next data.
 * Another node runs the chain if one can. After a failure the worker starts again, with no chain,
 * after a pause.
 */
final class InferenceWorker<D, R> extends AbstractBehavior<InferenceWorker.Command<D, R>> {
  sealed interface Command<D, R> {}

  /** Each gets one report, and the next must not be sent before that. */
  record Follow<D, R>(D data) implements Command<D, R> {}

  private record Resume<D, R>(Runnable then) implements Command<D, R> {}

  private record Failed<D, R>(D data, Throwable cause) implements Command<D, R> {}

  /** Has another node settle the chain on these data. Empty if none did. */
  interface Remote<D, R> {
    CompletableFuture<Optional<R>> settle(D data);
  }

  /** Where results and faults go. Called on the actor's thread, so they only send a message. */
  record Reports<D, R>(Consumer<R> settled, BiConsumer<D, Throwable> failed) {}

  /** The chain after one slice of work, and its result if it had settled. */
  private record Slice<D, R>(IncrementalTask<D, R> chain, Optional<R> result) {}

  private final ComputeThreads threads;
  private final Function<D, IncrementalTask<D, R>> start;
  private final Remote<D, R> remote;
  private final Reports<D, R> reports;
  private Optional<IncrementalTask<D, R>> settled = Optional.empty();

  static <D, R> Behavior<Command<D, R>> create(
      ComputeThreads threads,
      Function<D, IncrementalTask<D, R>> start,
      Remote<D, R> remote,
      Reports<D, R> reports) {
    Behavior<Command<D, R>> worker =
        Behaviors.setup(context -> new InferenceWorker<>(context, threads, start, remote, reports));
    return Behaviors.supervise(worker).onFailure(Restarts.WITH_BACKOFF);
  }

  private InferenceWorker(
      ActorContext<Command<D, R>> context,
      ComputeThreads threads,
      Function<D, IncrementalTask<D, R>> start,
      Remote<D, R> remote,
      Reports<D, R> reports) {
    super(context);
    this.threads = threads;
    this.start = start;
    this.remote = remote;
    this.reports = reports;
  }

  @Override
  public Receive<Command<D, R>> createReceive() {
    return newReceiveBuilder().onAnyMessage(this::onCommand).build();
  }

  private Behavior<Command<D, R>> onCommand(Command<D, R> command) {
    if (command instanceof Follow<D, R> follow) {
      getContext()
          .pipeToSelf(
              remote.settle(follow.data),
              (result, failure) ->
                  new Resume<>(
                      () ->
                          onRemoteDone(follow.data, failure == null ? result : Optional.empty())));
    } else if (command instanceof Resume<D, R> resume) {
      resume.then.run();
    } else if (command instanceof Failed<D, R> failed) {
      reports.failed.accept(failed.data, failed.cause);
      throw new IllegalStateException("The chain starts again.", failed.cause);
    }
    return this;
  }

  private void onRemoteDone(D data, Optional<R> result) {
    Optional<IncrementalTask<D, R>> last = settled;
    settled = Optional.empty();
    if (result.isPresent()) {
      reports.settled.accept(result.get());
    } else {
      advance(
          data, () -> last.map(chain -> chain.carriedTo(data)).orElseGet(() -> start.apply(data)));
    }
  }

  private void advance(D data, Supplier<IncrementalTask<D, R>> from) {
    Supplier<Slice<D, R>> work =
        () -> {
          IncrementalTask<D, R> chain = from.get();
          return chain.settled()
              ? new Slice<>(chain, Optional.of(chain.result(threads)))
              : new Slice<>(chain.advance(threads), Optional.empty());
        };
    Continuation.pipe(
        getContext(),
        threads.chains(),
        work,
        slice -> onSlice(data, slice),
        Resume::new,
        cause -> new Failed<>(data, cause));
  }

  private void onSlice(D data, Slice<D, R> slice) {
    if (slice.result.isPresent()) {
      settled = Optional.of(slice.chain);
      reports.settled.accept(slice.result.get());
    } else {
      advance(data, slice::chain);
    }
  }
}
