package dev.sonde.config.reader;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.simulators.program.Placeholders;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Checks the names of a study's inputs and outputs, which become placeholders and columns. */
public final class NameValidator {
  /** The columns that the table of runs has after its inputs and outputs. */
  public static final List<String> BOOKKEEPING =
      List.of("criterion", "attempts", "started", "finished", "worker", "reason");

  private static final Set<String> RESERVED = Set.of("run", "status", "study");

  private final boolean forSimulator;
  private final Set<String> taken = new HashSet<>();

  /** Only {@code forSimulator} must names suit placeholders; a table's columns may have any. */
  NameValidator(boolean forSimulator) {
    this.forSimulator = forSimulator;
  }

  /** Reads the item's name, and has later messages about the item use it. */
  Optional<String> read(Section item) {
    Optional<Setting> setting = item.required("name", "name = flow");
    Optional<String> name = setting.flatMap(Setting::text);
    if (name.isPresent()) {
      check(setting.orElseThrow(), name.get());
      item.nameItem(name.get());
    }
    return name;
  }

  private void check(Setting setting, String name) {
    if (name.isBlank() || (forSimulator && !Placeholders.isName(name))) {
      setting.expected("a name that starts with a letter and has only letters, digits, _, - and .");
    } else if (RESERVED.contains(name) || BOOKKEEPING.contains(name)) {
      setting.reject("cannot be %s, which sonde uses itself; choose another name.".formatted(name));
    } else if (!taken.add(name)) {
      setting.reject(
          "is %s a second time; give each input and output a name of its own.".formatted(name));
    }
  }
}
