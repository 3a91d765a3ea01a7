package dev.sonde.model.compute;

/**
 * A long computation on data that keep growing, done in short slices: a search for modes, or a
 * population of Markov chains. Immutable and seeded, so the same calls give the same result.
 *
 * @param <D> the data that it is conditioned on
 * @param <R> what it yields
 */
public interface IncrementalTask<D, R> {
  /** One slice of work. */
  IncrementalTask<D, R> advance(Parallel parallel);

  /** Goes on from here with newer data, keeping what still holds. */
  IncrementalTask<D, R> carriedTo(D data);

  /** Whether there is no more to do for the present data. */
  boolean settled();

  /** The result for the present data. The task must have settled. */
  R result(Parallel parallel);

  default IncrementalTask<D, R> settle(Parallel parallel) {
    IncrementalTask<D, R> task = this;
    while (!task.settled()) {
      task = task.advance(parallel);
    }
    return task;
  }
}
