package dev.sonde.actors;

import dev.sonde.model.fields.FieldMask;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fails the runs whose fields have the wrong length, or holes that others lack. The first runs may
 * be the odd ones, so a later one can change what was ruled of them; their fields are kept for
 * that. Earlier runs from tables are taken to be right. Owned by one actor.
 */
final class FieldValidator {
  private final List<FieldSettings> fields;
  private final Map<Integer, List<FieldMask>> footprints = new TreeMap<>();
  private final Map<Integer, Run> runs = new TreeMap<>();

  FieldValidator(List<FieldSettings> fields, Journal journal) {
    this.fields = fields;
    for (Run run : fields.isEmpty() ? List.<Run>of() : journal.runs()) {
      Map<String, double[]> values = new HashMap<>();
      fields.forEach(
          field ->
              journal
                  .field(run.number(), field.name())
                  .ifPresent(found -> values.put(field.name(), found)));
      enter(run, values);
    }
  }

  /** The run as it is ruled, followed by any others whose ruling that changes. */
  List<Run> admit(Run run, Map<String, double[]> values) {
    if (!enter(run, values)) {
      return List.of(run);
    }
    List<Run> others =
        review().stream().filter(changed -> changed.number() != run.number()).toList();
    return Stream.concat(Stream.of(runs.getOrDefault(run.number(), run)), others.stream()).toList();
  }

  /** The runs whose status has to change, as they now stand. */
  List<Run> review() {
    if (runs.isEmpty()) {
      return List.of();
    }
    List<Integer> imported =
        runs.values().stream().filter(Run::isImported).map(Run::number).toList();
    List<List<FieldMask>> voters =
        footprints.entrySet().stream()
            .filter(entry -> imported.isEmpty() || imported.get(0).equals(entry.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    List<FieldMask> usual =
        IntStream.range(0, fields.size())
            .mapToObj(
                j ->
                    FieldMask.usual(
                        voters.stream().map(own -> own.get(j)).toList(), fields.get(j).cells()))
            .toList();
    List<Run> changed = new ArrayList<>();
    for (Run run : List.copyOf(runs.values())) {
      List<FieldMask> own = footprints.getOrDefault(run.number(), usual);
      Optional<String> fault =
          IntStream.range(0, fields.size())
              .boxed()
              .flatMap(j -> own.get(j).fault(fields.get(j).name(), usual.get(j)).stream())
              .findFirst();
      if (!run.isImported() && fault.isPresent() == (run.status() == Run.Status.SUCCEEDED)) {
        changed.add(run.ruled(fault));
        runs.put(run.number(), run.ruled(fault));
      }
    }
    return changed;
  }

  private boolean enter(Run run, Map<String, double[]> values) {
    List<FieldMask> own =
        fields.stream()
            .map(field -> values.get(field.name()))
            .filter(Objects::nonNull)
            .map(FieldMask::of)
            .toList();
    if (own.isEmpty() || own.size() < fields.size()) {
      return false;
    }
    footprints.put(run.number(), own);
    runs.put(run.number(), run);
    return true;
  }
}
