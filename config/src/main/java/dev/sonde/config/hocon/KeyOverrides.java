package dev.sonde.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.sonde.config.text.Spelling;
import dev.sonde.model.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** Applies {@code --set key=value}. An input or output goes by its name: inputs.flow.scale=log. */
public final class KeyOverrides {
  /** What errors give as the place of a value from the command line. */
  static final String ORIGIN = "--set";

  private KeyOverrides() {}

  /** Applies the overrides in order, and resolves the substitutions. */
  public static Config apply(Config study, List<String> overrides) {
    Config config = study.resolve(ConfigResolveOptions.defaults());
    for (String override : overrides) {
      int equals = override.indexOf('=');
      if (equals < 1) {
        throw new BadInputException(
            "--set %s needs a key and a value, as in --set budget.runs=80.".formatted(override));
      }
      Config setting = parse(override.substring(0, equals).strip(), override.substring(equals + 1));
      String top = setting.root().keySet().stream().findFirst().orElse("");
      if (StudyText.NAMED_LISTS.contains(top)
          && setting.root().get(top) instanceof ConfigObject byName
          && config.root().get(top) instanceof ConfigList items) {
        config = config.withValue(top, merge(top, byName, items));
      } else {
        config = setting.withFallback(config);
      }
    }
    return config;
  }

  /**
   * Parses an override's value. One that is not HOCON, like a command with braces, is taken as
   * text.
   */
  private static Config parse(String key, String value) {
    boolean commentLike =
        !value.strip().matches("(?s)[\"\\[{].*") && (value.contains("#") || value.contains("//"));
    try {
      return parseValue(key, commentLike ? ConfigUtil.quoteString(value) : value);
    } catch (ConfigException notHocon) {
      return parseValue(key, ConfigUtil.quoteString(value));
    }
  }

  private static Config parseValue(String key, String value) {
    return ConfigFactory.parseString(key + " = " + value, StudyText.parseOptions(ORIGIN)).resolve();
  }

  private static ConfigValue merge(String list, ConfigObject byName, ConfigList items) {
    List<ConfigValue> merged = new ArrayList<>(items);
    List<String> names =
        items.stream()
            .map(
                item ->
                    item instanceof ConfigObject keys
                        ? String.valueOf(keys.unwrapped().get("name"))
                        : "")
            .toList();
    byName.forEach(
        (name, keys) -> {
          int index = names.indexOf(name);
          if (index < 0) {
            throw new BadInputException(
                "--set: %s has no %s; %s".formatted(list, name, Spelling.remedy(name, names)));
          }
          merged.set(index, keys.withFallback(merged.get(index)));
        });
    return ConfigValueFactory.fromIterable(merged).withOrigin(items.origin());
  }
}
