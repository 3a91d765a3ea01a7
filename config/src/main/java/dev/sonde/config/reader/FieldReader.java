package dev.sonde.config.reader;

import dev.sonde.config.data.FieldTable;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.model.fitting.EmulatorSettings;
import java.util.List;
import java.util.Optional;

/** Reads the keys of an output that is a field. */
final class FieldReader {
  private FieldReader() {}

  static Study.Field read(Section item, String name, EmulatorSettings emulator, StudyPaths paths) {
    Optional<String> file = item.optional("file").flatMap(Setting::runFile);
    Optional<Setting> shapeKey = item.optional("shape");
    List<Integer> shape = shapeKey.map(FieldReader::shape).orElse(List.of());
    Optional<Setting> cellsKey = item.optional("cells");
    Optional<CellLayout> listed = cellsKey.flatMap(setting -> listed(setting, paths));
    if (shapeKey.isPresent() && cellsKey.isPresent()) {
      cellsKey.get().reject("cannot go with shape; keep one layout.");
    }
    double share =
        item.optional("variance-kept")
            .flatMap(
                s -> s.number(x -> x > 0 && x <= 1, "a share above 0 and up to 1, such as 0.98"))
            .orElse(
                emulator.categories().fidelity().isPresent()
                    ? FieldSettings.SHARE_WITH_FIDELITY
                    : FieldSettings.USUAL_SHARE);

    Optional<Integer> cells =
        shape.stream().reduce((a, b) -> a * b).or(() -> listed.map(CellLayout::size));
    return new Study.Field(
        new FieldSettings(name, cells, emulator, share, BoundsReader.read(item)),
        file,
        shape,
        listed);
  }

  private static List<Integer> shape(Setting setting) {
    List<Integer> shape =
        setting.list().stream().map(size -> size.integer(1, Limits.CELLS).orElse(1)).toList();
    if (shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b) > Limits.CELLS) {
      setting.reject("has over the limit of %d cells; coarsen the field.".formatted(Limits.CELLS));
      return List.of();
    }
    return shape;
  }

  private static Optional<CellLayout> listed(Setting setting, StudyPaths paths) {
    try {
      return paths.file(setting).filter(file -> paths.checked()).map(FieldTable::cells);
    } catch (BadInputException e) {
      return setting.reject("cannot be read: " + e.getMessage());
    }
  }
}
