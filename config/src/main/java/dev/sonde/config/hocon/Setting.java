package dev.sonde.config.hocon;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.sonde.config.text.Spelling;
import dev.sonde.simulators.text.NumberText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One value of a study file. A reading that fails notes the problem and comes back empty. */
public record Setting(String key, ConfigValue value, ValidationErrors errors) {
  private static final Pattern DURATION = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)\\s*([a-z]+)");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "ms|millis|milliseconds?",
          1e-3,
          "s|secs?|seconds?",
          1.0,
          "m|mins?|minutes?",
          60.0,
          "h|hrs?|hours?",
          3600.0,
          "d|days?",
          86400.0,
          "w|weeks?",
          604800.0);

  private static final Map<String, Boolean> FLAGS =
      new TreeMap<>(Map.of("true", true, "yes", true, "false", false, "no", false));

  /**
   * Notes an error, and returns empty. The message follows the key's name: "is 0; give at least 1."
   */
  public <T> Optional<T> reject(String message) {
    errors.add(value.origin(), key + " " + message);
    return Optional.empty();
  }

  public <T> Optional<T> expected(String what) {
    String shown = value.render(ConfigRenderOptions.concise());
    return reject(
        "is %s; give %s."
            .formatted(shown.length() > 60 ? shown.substring(0, 57) + "..." : shown, what));
  }

  public boolean isList() {
    return value instanceof ConfigList;
  }

  boolean isAuto() {
    return isScalar() && value.unwrapped().toString().equalsIgnoreCase("auto");
  }

  public Optional<String> text() {
    if (!isScalar()) {
      return expected("a word or a text in double quotes");
    }
    // Rendering keeps a number as it was typed: 1.50, not 1.5.
    return Optional.of(
        value.unwrapped() instanceof String text ? text : value.atKey("v").getString("v"));
  }

  public Optional<String> text(Predicate<String> allowed, String what) {
    return text().flatMap(text -> allowed.test(text) ? Optional.of(text) : expected(what));
  }

  public Optional<String> word() {
    return text(text -> text.matches("[^\\s\\p{Cc}]+"), "a name with no blanks");
  }

  public Optional<String> line() {
    return text(text -> !text.isBlank() && text.matches("\\P{Cc}+"), "one line of text");
  }

  public Optional<String> runFile() {
    return text(
        name ->
            !name.isBlank()
                && !name.startsWith("/")
                && !name.contains("\0")
                && !List.of(name.split("/", -1)).contains("..")
                && !name.matches("[./]*|(\\./+)*\\.sonde(/.*)?"),
        "a file name inside the run's own folder");
  }

  /** The value if it is one of these names. Letter case counts, unlike in a {@link #choice}. */
  public Optional<String> oneOf(List<String> names) {
    return text().flatMap(name -> names.contains(name) ? Optional.of(name) : unknown(name, names));
  }

  public Optional<Boolean> flag() {
    return choice(FLAGS);
  }

  public Optional<Double> number(DoublePredicate allowed, String what) {
    double number =
        isScalar() ? NumberText.parse(value.unwrapped().toString()).orElse(Double.NaN) : Double.NaN;
    return Double.isFinite(number) && allowed.test(number) ? Optional.of(number) : expected(what);
  }

  public Optional<Double> number() {
    return number(x -> true, "a number");
  }

  public Optional<Double> positive() {
    return number(x -> x > 0, "a number above 0");
  }

  public Optional<Integer> integer(int least, int most) {
    return number(
            x -> x == Math.rint(x) && x >= least && x <= most,
            "a whole number from %d to %d".formatted(least, most))
        .map(Double::intValue);
  }

  /**
   * The value as a duration. A bare number is refused, since HOCON would take it for milliseconds
   * and few users would.
   */
  public Optional<Duration> duration() {
    Matcher match =
        DURATION.matcher(
            isScalar() ? value.unwrapped().toString().strip().toLowerCase(Locale.ROOT) : "");
    if (match.matches()) {
      for (Map.Entry<String, Double> unit : SECONDS.entrySet()) {
        double seconds = Double.parseDouble(match.group(1)) * unit.getValue();
        if (match.group(2).matches(unit.getKey()) && seconds >= 1e-3 && seconds < 1e9) {
          return Optional.of(Duration.ofMillis(Math.round(1000 * seconds)));
        }
      }
    }
    return expected("a time with its unit, such as 90 seconds, 10 minutes, 8 hours or 3 days");
  }

  /** The option with this name, in any letter case. */
  public <T> Optional<T> choice(Map<String, T> options) {
    return text()
        .flatMap(
            word ->
                Optional.ofNullable(options.get(word.toLowerCase(Locale.ROOT)))
                    .or(() -> unknown(word, options.keySet())));
  }

  /** The value's items. A single value counts as a list of one. */
  public List<Setting> list() {
    if (!(value instanceof ConfigList list)) {
      return List.of(this);
    }
    List<Setting> items = new ArrayList<>();
    list.forEach(item -> items.add(new Setting(key, item, errors)));
    return items;
  }

  public Optional<Section> section() {
    return value instanceof ConfigObject object
        ? Optional.of(new Section(key, object, errors))
        : expected("a block in braces, { ... }");
  }

  private <T> Optional<T> unknown(String word, Collection<String> known) {
    return reject("cannot be %s; %s".formatted(word, Spelling.remedy(word, known)));
  }

  private boolean isScalar() {
    return !isList()
        && value.valueType() != ConfigValueType.OBJECT
        && value.valueType() != ConfigValueType.NULL;
  }
}
