package dev.sonde.model.analysis;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.Validation;
import dev.sonde.model.fields.FieldFit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that is known at one moment. Every emulator has seen all of the results.
 *
 * @param outputs one per scalar output; none until a run has succeeded
 * @param fields likewise
 * @param survival emulates {@link RunResults#survival}
 * @param fittedOn how many of the results the oldest hyper-parameters, and the answer, have seen
 */
public record Snapshot(
    RunResults results,
    List<EmulatorFit> outputs,
    List<FieldFit> fields,
    Optional<EmulatorFit> survival,
    int fittedOn,
    Optional<Answer> answer) {
  /** A figure that rests on failing runs for this share of its points, or more, gets a warning. */
  public static final double NOTABLE_FAILING_SHARE = 0.01;

  public static final Snapshot EMPTY =
      new Snapshot(RunResults.NONE, List.of(), Optional.empty(), 0);

  public Snapshot(
      RunResults results, List<EmulatorFit> outputs, Optional<EmulatorFit> survival, int fittedOn) {
    this(results, outputs, List.of(), survival, fittedOn, Optional.empty());
  }

  /** For a goal that has an answer to keep up to date; empty until there is a first one. */
  public Snapshot with(Optional<Answer> latest) {
    int seen = isEmpty() ? fittedOn : latest.map(Answer::fittedOn).orElse(0);
    return new Snapshot(results, outputs, fields, survival, Math.min(fittedOn, seen), latest);
  }

  /** Whether the hyper-parameters, and any answer, have seen every result. */
  public boolean isFitted() {
    return fittedOn == results.size();
  }

  /** Whether the other has the same results, and fits that have seen as many of them. */
  public boolean isSameRevision(Snapshot other) {
    return results.revision() == other.results.revision() && fittedOn == other.fittedOn;
  }

  /** Whether no run has succeeded. */
  public boolean isEmpty() {
    return outputs.isEmpty() && fields.isEmpty();
  }

  public List<Emulator> emulators() {
    return outputs.stream().map(EmulatorFit::emulator).toList();
  }

  /**
   * The probability that a run at each point succeeds; 1 until some have failed and some have not.
   * Every design, prediction and warning takes it from here.
   */
  public double[] successProbabilities(double[][] points) {
    if (survival.isEmpty()) {
      double[] certain = new double[points.length];
      Arrays.fill(certain, 1);
      return certain;
    }
    return survival.get().emulator().predict(points).stream()
        .mapToDouble(label -> 1 - label.cumulative(0))
        .toArray();
  }

  /** The expected share of these points at which a run fails; 0 of none. */
  public double failingShare(double[][] points) {
    return 1 - Arrays.stream(successProbabilities(points)).average().orElse(1);
  }

  /** The levels of fidelity that help to predict no output. A field goes by its first mode. */
  public List<Integer> unhelpfulLevels() {
    return Validation.unhelpfulInAll(
        Stream.concat(
                outputs.stream(),
                fields.stream().flatMap(field -> field.emulator().modes().stream().limit(1)))
            .filter(fit -> fit.emulator().fidelity().isPresent())
            .map(EmulatorFit::validation));
  }

  public boolean isSeasoned(int inputs) {
    return results.all().stream()
            .filter(RunResults.Result::succeeded)
            .limit(seasoning(inputs))
            .count()
        == seasoning(inputs);
  }

  /** With under four runs for each input and the mean, a small error is as likely luck. */
  public static int seasoning(int inputs) {
    return 4 * (inputs + 1);
  }
}
