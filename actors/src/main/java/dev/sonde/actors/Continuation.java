package dev.sonde.actors;

import akka.actor.typed.javadsl.ActorContext;
import dev.sonde.engine.ComputeThreads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Brings the result of work on another thread back to an actor's own, as a message. */
final class Continuation {
  private Continuation() {}

  /**
   * Does the work on the executor. The actor then gets {@code resume} of a task that passes the
   * result to {@code then}, or {@code fail} of what the work threw.
   */
  static <M, T> void pipe(
      ActorContext<M> context,
      Executor executor,
      Supplier<T> work,
      Consumer<T> then,
      Function<Runnable, M> resume,
      Function<Throwable, M> fail) {
    context.pipeToSelf(
        CompletableFuture.supplyAsync(work, executor),
        (result, failure) ->
            failure == null
                ? resume.apply(() -> then.accept(result))
                : fail.apply(ComputeThreads.cause(failure)));
  }
}
