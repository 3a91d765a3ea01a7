package dev.sonde.config.reader;

import com.typesafe.config.ConfigValueType;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.text.LevelText;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.simulators.text.NumberText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an item of {@code inputs} whose levels have no order. */
final class CategoryReader {
  static final String TYPE = "category";
  static final int LONGEST_LABEL = 100;

  private CategoryReader() {}

  /** Whether the item says that it is a category, or has a word among its levels. */
  static boolean isCategory(Section item) {
    return isDeclared(item)
        || FidelityReader.isFidelity(item)
        || item.optional("levels").filter(Setting::isList).stream()
            .flatMap(levels -> levels.list().stream())
            .anyMatch(CategoryReader::isWord);
  }

  private static boolean isDeclared(Section item) {
    return item.optional("type")
        .filter(type -> TYPE.equalsIgnoreCase(String.valueOf(type.value().unwrapped())))
        .isPresent();
  }

  private static boolean isWord(Setting level) {
    Object value = level.value().unwrapped();
    return value instanceof Boolean
        || (value instanceof String text && NumberText.parse(text).isEmpty());
  }

  static Optional<Input> read(Section item, Optional<String> name) {
    if (FidelityReader.isFidelity(item)) {
      return FidelityReader.read(item, levels -> category(levels, true))
          .flatMap(own -> name.map(own::input));
    }
    boolean declared = isDeclared(item);
    for (String key : List.of("range", "scale", "distribution")) {
      item.rejectIfGiven(
          key, "cannot go with levels that have no order, which are equally likely; remove it.");
    }
    if (!declared) {
      item.rejectIfGiven("type", "cannot go with levels that are words; remove it.");
    }
    Optional<Category> category =
        item.required("levels", "levels = [steel, aluminium]")
            .flatMap(levels -> category(levels, declared));
    item.rejectUnknownKeys();
    return name.flatMap(called -> category.map(own -> own.input(called)));
  }

  private static Optional<Category> category(Setting setting, boolean declared) {
    List<Setting> items = setting.list();
    if (items.size() < 2) {
      return setting.expected("two or more levels, as in [steel, aluminium]");
    }
    if (items.size() > Category.MOST_LEVELS) {
      return setting.reject(
          "has %d levels, and the limit is %d; group them, or describe them by numbers."
              .formatted(items.size(), Category.MOST_LEVELS));
    }
    // One word among numbers is more often a slip of the finger than a category.
    if (!declared && !items.stream().allMatch(CategoryReader::isWord)) {
      return setting.reject(
          "mixes numbers and words; correct it, or add type = category if they have no order.");
    }
    Map<Double, Category.Level> levels = new LinkedHashMap<>();
    for (Setting item : items) {
      Optional<Category.Level> level = level(item);
      if (level.isEmpty()) {
        return Optional.empty();
      }
      Category.Level same = levels.put(level.get().value(), level.get());
      if (same != null) {
        return setting.reject(
            "has %s a second time; list each level once.".formatted(same.label()));
      }
    }
    return Optional.of(new Category(List.copyOf(levels.values())));
  }

  /** A number is spelt in one way, unless it was quoted. */
  private static Optional<Category.Level> level(Setting item) {
    if (item.value().valueType() == ConfigValueType.NUMBER) {
      return item.number().map(number -> LevelText.level(NumberText.format(number + 0.0)));
    }
    return item.text(
            CategoryReader::isLabel,
            "a label of up to %d characters on one line, with no blank at either end"
                .formatted(LONGEST_LABEL))
        .map(LevelText::level);
  }

  static boolean isLabel(String text) {
    return text.length() <= LONGEST_LABEL && text.equals(text.strip()) && text.matches("\\P{Cc}+");
  }
}
