package dev.sonde.config.reader;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import dev.sonde.config.hocon.KeyOverrides;
import dev.sonde.config.hocon.StudyOrigin;
import dev.sonde.config.hocon.StudyText;
import dev.sonde.config.hocon.ValidationErrors;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a {@link Study} from each of its sources. Every method throws one {@link BadInputException}
 * that lists all of the errors.
 */
public final class StudyFile {

  private static final int DEEPEST_INCLUDE = 10;

  private StudyFile() {}

  /** Reads a user's study; each override is {@code key=value}. */
  public static Study read(Path file, List<String> overrides) {
    try {
      Config config = parse(file, 0);
      return study(
          config, overrides, file.toAbsolutePath().normalize().resolveSibling(".").normalize());
    } catch (ConfigException e) {
      throw ControlFileHint.of(file, Files.isRegularFile(file) ? TextFile.read(file) : "")
          .map(BadInputException::new)
          .orElseGet(() -> syntaxError(e));
    } catch (StackOverflowError e) {
      throw new BadInputException(file + " nests its braces too deeply to be a study file.", e);
    }
  }

  /**
   * A study that sonde made up itself, as nested maps and lists; {@code source} names it in errors.
   */
  public static Study of(Map<String, ?> keys, String source, List<String> overrides, Path folder) {
    try {
      return study(ConfigValueFactory.fromMap(keys, source).toConfig(), overrides, folder);
    } catch (ConfigException e) {
      throw syntaxError(e);
    }
  }

  /** A study as {@link StudyText#json} wrote it. Its files need not exist any more. */
  public static Study stored(String json, Path folder, Optional<String> measurements) {
    Config config = ConfigFactory.parseString(json, StudyText.parseOptions("the stored study"));
    return new StudyReader(new StudyText(config.root(), folder), StudyOrigin.STORED)
        .read(measurements.map(Measurements::parse).orElse(Measurements.NONE));
  }

  /** Reads the text of a study whose simulator is a function of the calling Java program. */
  public static Study inProcess(String text, List<String> overrides) {
    if (text.matches("[^\\s=:{]+")) {
      throw new BadInputException(
          "The study is \"%s\"; give the text of a study file, not its name.".formatted(text));
    }
    try {
      Config given =
          KeyOverrides.apply(
              ConfigFactory.parseString(text, StudyText.parseOptions("the study")), overrides);
      StudyText keys = new StudyText(given.root(), Path.of("").toAbsolutePath());
      return new StudyReader(
              given.hasPath("simulator.type") ? keys : keys.with("simulator.type", "java"),
              StudyOrigin.JAVA)
          .read(Measurements.NONE);
    } catch (ConfigException e) {
      throw syntaxError(e);
    }
  }

  /** A copy of the study with another {@code budget.runs}. */
  public static Study withBudget(Study study, int runs) {
    return study.withBudget(study.budget().withRuns(runs), study.text().with("budget.runs", runs));
  }

  /**
   * Reads a stored study on a worker, which has copies of its files under {@code root}, at their
   * original paths.
   */
  public static Study mirrored(String json, Path root, Path folder, String measurements) {
    Config config = ConfigFactory.parseString(json);
    for (String key : List.of("simulator.files", "simulator.templates", "simulator.instructions")) {
      config =
          config.hasPath(key)
              ? config.withValue(
                  key, ConfigValueFactory.fromAnyRef(under(root, config.getAnyRef(key))))
              : config;
    }
    return stored(
        config.root().render(ConfigRenderOptions.concise()),
        Path.of(root.toString(), folder.toString()),
        Optional.of(measurements));
  }

  private static Object under(Path root, Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(item -> under(root, item)).toList();
    }
    if (value instanceof Map<?, ?> keys) {
      Map<Object, Object> moved = new HashMap<>(keys);
      moved.computeIfPresent("from", (key, from) -> under(root, from));
      return moved;
    }
    return value instanceof String path && path.startsWith("/") ? root + path : value;
  }

  private static Study study(Config config, List<String> overrides, Path folder) {
    return new StudyReader(
            new StudyText(KeyOverrides.apply(config, overrides).root(), folder), StudyOrigin.USER)
        .read(Measurements.NONE);
  }

  /**
   * Parses a file and its includes. They are decoded here, since Typesafe Config reads only UTF-8.
   */
  private static Config parse(Path file, int depth) {
    if (depth > DEEPEST_INCLUDE) {
      throw new BadInputException(file + " includes itself; remove that include.");
    }
    ConfigIncluder beside =
        new ConfigIncluder() {
          @Override
          public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
          }

          @Override
          public ConfigObject include(ConfigIncludeContext context, String what) {
            return parse(file.resolveSibling(what), depth + 1).root();
          }
        };
    return ConfigFactory.parseString(
        TextFile.read(file), StudyText.parseOptions(file.toString()).setIncluder(beside));
  }

  private static BadInputException syntaxError(ConfigException e) {
    String message = String.valueOf(e.getMessage());
    if (e.origin() != null) {
      message =
          ValidationErrors.where(e.origin()) + message.substring(e.origin().description().length());
    }
    String remedy =
        e instanceof ConfigException.UnresolvedSubstitution
            ? "Set that variable in the environment, or remove it."
            : "Check the braces and commas there; a value with { } [ ] : = , # or $ in it needs double quotes.";
    return new BadInputException(
        message.replaceAll(" \\(if you intended.*", "") + ". " + remedy, e);
  }
}
