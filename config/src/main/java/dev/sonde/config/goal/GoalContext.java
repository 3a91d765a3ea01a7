package dev.sonde.config.goal;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.space.InputSpace;
import java.util.List;
import java.util.Optional;

/**
 * The {@code goal} block, and the parts of the study that its keys may refer to.
 *
 * @param scalars the outputs that are not fields
 * @param batch {@code goal.batch}; empty for a live study
 * @param concurrentRuns how many runs are in flight at once
 * @param stored the journal's measurements, which replace the files of a stored study
 */
public record GoalContext(
    Section block,
    InputSpace space,
    List<Study.Output> scalars,
    List<Study.Field> fields,
    Budget budget,
    Optional<Integer> batch,
    int concurrentRuns,
    StudyPaths paths,
    Measurements stored) {

  /** Whether the scalar outputs differ between runs at the same inputs. */
  public boolean isStochastic() {
    return scalars.stream().anyMatch(output -> output.emulator().structure().stochastic());
  }

  public List<String> scalarNames() {
    return scalars.stream().map(Study.Output::name).toList();
  }

  public List<String> fieldNames() {
    return fields.stream().map(Study.Field::name).toList();
  }

  /** The scalar output that a setting names. An input or a field gets its own advice. */
  public Optional<String> scalarNamedBy(Setting setting) {
    return setting
        .text()
        .flatMap(
            name ->
                space.names().contains(name) || fieldNames().contains(name)
                    ? setting.reject(
                        "names %s, which is %s; have the simulator give the number as an output of its own, and name that."
                            .formatted(name, fieldNames().contains(name) ? "a field" : "an input"))
                    : setting.oneOf(scalarNames()));
  }
}
