package dev.sonde.goals.emulate;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An accurate emulator of every output, over the whole box. */
public record EmulationGoal(InputSpace space, Criterion criterion, Optional<Double> targetQ2)
    implements Goal {

  /** The share of an input's distribution, at each end, that must hold a run. */
  private static final double EDGE = 0.2;

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    List<Accuracy> varying =
        Stream.concat(
                snapshot.outputs().stream()
                    .filter(fit -> !fit.emulator().data().isConstant())
                    .map(this::accuracy),
                snapshot.fields().stream()
                    .filter(fit -> fit.fittedOn() == 0 || !fit.emulator().modes().isEmpty())
                    .map(FieldFit::accuracy))
            .toList();
    boolean reached =
        targetQ2.isPresent()
            && !varying.isEmpty()
            && varying.stream().allMatch(accuracy -> accuracy.q2() >= targetQ2.get())
            && varying.stream().allMatch(accuracy -> speaksForTheBox(accuracy, snapshot.results()));
    return reached
        ? Optional.of("every output has reached Q² = " + targetQ2.get())
        : Optional.empty();
  }

  /** Leave-one-out flatters a fit of levels, whose many parameters have seen every run. */
  private Accuracy accuracy(EmulatorFit fit) {
    return space.categories().isEmpty() ? fit.accuracy() : fit.refittedAccuracy();
  }

  /** Leave-one-out speaks only for where the runs are, which may be a corner of the box. */
  private boolean spansTheBox(double[][] points) {
    return IntStream.range(0, space.dimension())
        .allMatch(
            k -> {
              Input input = space.inputs().get(k);
              if (input.category().isPresent()) {
                return input.isFidelity()
                    || Arrays.stream(points).mapToDouble(point -> point[k]).distinct().count()
                        >= input.category().get().count();
              }
              return Arrays.stream(points).anyMatch(point -> point[k] <= input.unitQuantile(EDGE))
                  && Arrays.stream(points)
                      .anyMatch(point -> point[k] >= input.unitQuantile(1 - EDGE));
            });
  }

  private boolean speaksForTheBox(Accuracy accuracy, RunResults results) {
    double[][] fitted =
        Arrays.stream(RunResults.points(results.successes()))
            .filter(space.categories()::isTop)
            .limit(accuracy.count())
            .toArray(double[][]::new);
    double[][] inside = Arrays.stream(fitted).filter(Points::inCube).toArray(double[][]::new);
    return inside.length
            >= (space.fidelity().isPresent()
                ? 2 * space.dimension()
                : Snapshot.seasoning(space.dimension()))
        && spansTheBox(Points.join(inside, RunResults.points(results.failures())));
  }
}
