package dev.sonde.engine.resume;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.Journal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The names and coordinates of each field's cells, kept in the journal as JSON. */
public final class CellLayouts {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final TypeReference<Map<String, CellLayout>> BY_FIELD = new TypeReference<>() {};

  private CellLayouts() {}

  /**
   * A table of cells comes before the header of a table of values, and that before what is kept.
   */
  static void save(Study study, ImportedRuns earlier, Journal journal) {
    Map<String, CellLayout> layouts = new TreeMap<>(kept(journal));
    for (Study.Field field : study.fields()) {
      List<String> header = earlier.cellNames().getOrDefault(field.name(), List.of());
      CellLayout listed = field.listed().orElse(CellLayout.named(header));
      List<String> names = listed.names().isEmpty() ? header : listed.names();
      if (listed.size() > 0) {
        layouts.put(field.name(), new CellLayout(listed.size(), names, listed.coordinates()));
      }
    }
    journal.save(Journal.Fact.CELLS, JSON.valueToTree(layouts).toString());
  }

  public static CellLayout of(StoredStudy stored, int field, int cells) {
    Study.Field described = stored.study().fields().get(field);
    try (Journal journal = stored.folder().readJournal()) {
      CellLayout layout =
          Optional.ofNullable(kept(journal).get(described.name()))
              .filter(found -> found.size() == cells)
              .orElse(new CellLayout(cells, List.of(), Map.of()));
      return described.shape().isEmpty()
          ? layout
          : new CellLayout(cells, layout.names(), Map.of()).shaped(described.shape());
    }
  }

  /** Empty if its cells have none. */
  public static List<String> names(StoredStudy stored, String field) {
    try (Journal journal = stored.folder().readJournal()) {
      return Optional.ofNullable(kept(journal).get(field)).map(CellLayout::names).orElse(List.of());
    }
  }

  private static Map<String, CellLayout> kept(Journal journal) {
    try {
      return JSON.readValue(journal.fact(Journal.Fact.CELLS).orElse("{}"), BY_FIELD);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("The journal's cells are not JSON.", e);
    }
  }
}
