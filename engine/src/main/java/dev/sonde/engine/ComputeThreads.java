package dev.sonde.engine;

import dev.sonde.model.compute.Parallel;
import dev.sonde.simulators.threads.DaemonThreads;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Where the work goes that actors must not do themselves. */
public final class ComputeThreads implements Parallel, AutoCloseable {
  private static final int LAUNCHERS = 32;

  private final ForkJoinPool chains = new ForkJoinPool(Runtime.getRuntime().availableProcessors());

  // Proposals and conditioning have a thread each, so they never queue behind a chain.
  private final ExecutorService proposals = Executors.newSingleThreadExecutor(daemon("proposals"));

  private final ExecutorService conditioning =
      Executors.newSingleThreadExecutor(daemon("conditioning"));

  /** One thread, so that writes keep their order. */
  private final ExecutorService journal = Executors.newSingleThreadExecutor(daemon("journal"));

  private final ExecutorService launches =
      Executors.newFixedThreadPool(LAUNCHERS, daemon("launches"));

  @Override
  public <T> List<T> map(int count, IntFunction<T> task) {
    if (count == 1) {
      return List.of(task.apply(0));
    }
    // A parallel stream runs in the pool that it was started from.
    ForkJoinTask<List<T>> all =
        ForkJoinTask.adapt(() -> IntStream.range(0, count).parallel().mapToObj(task).toList());
    return ForkJoinTask.getPool() == chains ? all.invoke() : chains.invoke(all);
  }

  public ExecutorService chains() {
    return chains;
  }

  public ExecutorService proposals() {
    return proposals;
  }

  public ExecutorService conditioning() {
    return conditioning;
  }

  public ExecutorService journal() {
    return journal;
  }

  public ExecutorService launches() {
    return launches;
  }

  /** What a task really threw. */
  public static Throwable cause(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  /** Lets writes to the study folder finish, and abandons the rest. */
  @Override
  public void close() {
    List.of(chains, proposals, launches).forEach(ExecutorService::shutdownNow);
    try {
      for (ExecutorService writer : List.of(journal, conditioning)) {
        writer.shutdown();
        writer.awaitTermination(1, TimeUnit.MINUTES);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static ThreadFactory daemon(String name) {
    return task -> DaemonThreads.unstarted("sonde-" + name, task);
  }
}
