package dev.sonde.model.goal;

import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** Runs at given points, in their order. The budget must not outlast them. */
public record FixedPoints(String name, List<double[]> points) implements Goal, Criterion {
  @Override
  public Criterion criterion() {
    return this;
  }

  @Override
  public Criterion quickCriterion() {
    return this;
  }

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return Optional.empty();
  }

  @Override
  public double[] propose(AcquisitionContext situation, UniformRandomProvider rng) {
    return unvisited(situation.visited()).get(0);
  }

  public List<double[]> unvisited(double[][] visited) {
    return points.stream().filter(point -> Points.isNew(point, visited)).toList();
  }

  @Override
  public boolean needsEmulators() {
    return false;
  }
}
