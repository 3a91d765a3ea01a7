package dev.sonde.engine.resume;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.arrays.GriddedField;
import dev.sonde.simulators.extraction.Extraction;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import java.nio.file.Files;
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
   * A table of cells comes before the layout of a table of values, and that before what is kept.
   */
  static void save(Study study, ImportedRuns earlier, Journal journal) {
    Map<String, CellLayout> layouts = new TreeMap<>(kept(journal));
    for (Study.Field field : study.fields()) {
      CellLayout imported = earlier.layout(field.name());
      CellLayout listed = field.listed().orElse(imported);
      if (listed.size() > 0) {
        layouts.put(
            field.name(), listed.names().isEmpty() ? listed.withNames(imported.names()) : listed);
      }
    }
    journal.save(Journal.Fact.CELLS, JSON.valueToTree(layouts).toString());
  }

  public static CellLayout of(StoredStudy stored, int field, int cells) {
    Study.Field described = stored.study().fields().get(field);
    try (Journal journal = stored.folder().readJournal()) {
      CellLayout layout =
          Optional.ofNullable(kept(journal).get(described.name()))
              .or(() -> written(stored, described).map(CellLayout::of))
              .filter(found -> found.size() == cells)
              .orElse(new CellLayout(cells, List.of(), Map.of()));
      return described.shape().isEmpty()
          ? layout
          : new CellLayout(cells, layout.names(), Map.of()).shaped(described.shape());
    }
  }

  /** Of no cells if nothing is known of them. */
  public static CellLayout known(StoredStudy stored, String field) {
    try (Journal journal = stored.folder().readJournal()) {
      return kept(journal).getOrDefault(field, CellLayout.named(List.of()));
    }
  }

  /** The grid in the NetCDF or HDF5 file of a run, if one's folder is still at hand. */
  private static Optional<Grid> written(StoredStudy stored, Study.Field field) {
    Optional<String> variable =
        stored
            .study()
            .program()
            .map(program -> program.formats().extractions().get(field.name()))
            .map(source -> source instanceof Extraction.ByVariable by ? by.variable() : null);
    try {
      return field
          .file()
          .flatMap(
              file ->
                  stored.runs().stream()
                      .filter(run -> run.status() == Run.Status.SUCCEEDED && run.attempts() > 0)
                      .map(
                          run ->
                              new FilePart(
                                  stored
                                      .folder()
                                      .attemptFolder(run.number(), run.attempts())
                                      .resolve(file),
                                  variable))
                      .filter(address -> Files.exists(address.file()))
                      .findFirst())
          .filter(ArrayFile::isArrayFile)
          .map(address -> GriddedField.read(address).grid());
    } catch (BadInputException changedSince) {
      return Optional.empty();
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
