package dev.sonde.app.status;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.engine.RunText;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.simulators.slurm.PendingReason;
import dev.sonde.simulators.slurm.SlurmSettings;
import dev.sonde.store.Run;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The runs whose Slurm jobs wait in the queue, as their attempts' folders tell. The journal has
 * them as running.
 *
 * @param reasons by the run's number, in order
 */
public record PendingRuns(Map<Integer, PendingReason> reasons) {
  public static PendingRuns of(StoredStudy stored) {
    Map<Integer, PendingReason> reasons = new TreeMap<>();
    for (Run run : mayHaveAny(stored) ? stored.runs() : List.<Run>of()) {
      if (run.status() == Run.Status.RUNNING) {
        PendingReason.of(stored.folder().attemptFolder(run.number(), run.attempts()))
            .ifPresent(reason -> reasons.put(run.number(), reason));
      }
    }
    return new PendingRuns(reasons);
  }

  /**
   * Whether the study has Slurm jobs out, which may start or be held with no trace in the journal.
   */
  public static boolean mayHaveAny(StoredStudy stored) {
    return stored
            .study()
            .simulation()
            .filter(simulation -> simulation.coupling() instanceof SlurmSettings)
            .isPresent()
        && RunText.count(stored.runs(), Run.Status.RUNNING) > 0;
  }

  public Optional<String> reason(Run run) {
    return Optional.ofNullable(reasons.get(run.number()))
        .filter(any -> run.status() == Run.Status.RUNNING)
        .map(PendingReason::text);
  }

  /** As {@link RunText#counts}, with the pending runs apart from the running ones. */
  String counts(List<Run> runs) {
    return RunText.counts(runs.stream().filter(run -> reason(run).isEmpty()).toList())
        + (reasons.isEmpty()
            ? ""
            : byReason().entrySet().stream()
                .map(
                    group ->
                        group.getKey().text()
                            + (group.getValue().size() == reasons.size()
                                ? ""
                                : ": " + group.getValue().size()))
                .collect(
                    Collectors.joining("; ", ", %d pending (".formatted(reasons.size()), ")")));
  }

  List<String> warnings() {
    return byReason().keySet().stream().flatMap(reason -> reason.warning().stream()).toList();
  }

  /** Adds the list {@code pending} to the status. */
  void addTo(ObjectNode status) {

    ArrayNode list = status.putArray("pending");
    byReason()
        .forEach(
            (reason, runs) -> {
              ObjectNode group =
                  list.addObject()
                      .put("reason", reason.text())
                      .put("blocked", reason.warning().isPresent());
              runs.forEach(group.putArray("runs")::add);
            });
  }

  private Map<PendingReason, List<Integer>> byReason() {
    return reasons.keySet().stream()
        .collect(Collectors.groupingBy(reasons::get, LinkedHashMap::new, Collectors.toList()));
  }
}
