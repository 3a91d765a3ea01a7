package dev.sonde.config.hocon;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.sonde.config.text.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One block of a study file. Whatever key is not asked for is an unknown one. */
public final class Section {
  private final ConfigObject object;
  private final ValidationErrors errors;
  private final Set<String> asked = new LinkedHashSet<>();
  private String path;

  public Section(String path, ConfigObject object, ValidationErrors errors) {
    this.path = path;
    this.object = object;
    this.errors = errors;
  }

  /** From here on, messages call this item of a list by its name: inputs.flow. */
  public void nameItem(String name) {
    path = key(name);
  }

  /**
   * Reads a key that may be absent. Null counts as absent, so that an override can remove a key.
   */
  public Optional<Setting> optional(String name) {
    asked.add(name);
    ConfigValue value = object.get(name);
    return value == null || value.valueType() == ConfigValueType.NULL
        ? Optional.empty()
        : Optional.of(new Setting(key(name), value, errors));
  }

  /** The items of a list; none if the key is absent. */
  public List<Setting> list(String name) {
    return optional(name).map(Setting::list).orElse(List.of());
  }

  /** Notes an error if the key is there. The message follows the key's name. */
  public void rejectIfGiven(String name, String message) {
    optional(name).ifPresent(setting -> setting.reject(message));
  }

  /** Whether the key is there. Unlike reading it, this does not make it a known key. */
  public boolean has(String name) {
    return object.containsKey(name);
  }

  /** Reads a key; empty if it is absent or says {@code auto}. */
  public Optional<Setting> unlessAuto(String name) {
    return optional(name).filter(setting -> !setting.isAuto());
  }

  public Optional<Setting> required(String name, String example) {
    Optional<Setting> setting = optional(name);
    if (setting.isEmpty()) {
      errors.add(object.origin(), "%s is missing; add it, as in %s".formatted(key(name), example));
    }
    return setting;
  }

  /** Reads a nested block. An absent block reads as an empty one. */
  public Section block(String name) {
    return optional(name)
        .flatMap(Setting::section)
        .orElseGet(
            () ->
                new Section(
                    key(name), ConfigFactory.empty().root().withOrigin(object.origin()), errors));
  }

  public void rejectUnknownKeys() {
    object.forEach(
        (name, value) -> {
          if (!asked.contains(name) && value.valueType() != ConfigValueType.NULL) {
            errors.add(
                value.origin(),
                "%s is not a known key; %s".formatted(key(name), Spelling.remedy(name, asked)));
          }
        });
  }

  private String key(String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
