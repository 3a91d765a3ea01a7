package dev.sonde.store;

import dev.sonde.model.emulation.Results;
import dev.sonde.model.emulation.Results.Result;
import dev.sonde.model.space.InputSpace;
import java.util.List;

/** A study's inputs and outputs: the way from the journal's named values to the model's arrays. */
public record Layout(InputSpace space, List<String> outputs) {
  public Result result(Run run) {
    double[] point = space.toUnit(run.inputs());
    return run.status() == Run.Status.SUCCEEDED
        ? new Result(
            run.number(),
            point,
            outputs.stream()
                .mapToDouble(name -> run.outputs().getOrDefault(name, Double.NaN))
                .toArray())
        : Result.failure(run.number(), point);
  }

  public Results results(List<Run> runs) {
    return new Results(runs.stream().filter(Run::isInformative).map(this::result).toList());
  }
}
