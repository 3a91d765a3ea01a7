package dev.sonde.config.table;

import dev.sonde.simulators.text.NumberText;
import java.util.regex.Pattern;

/** Spells cells so that {@link TableReader} reads them back as they were. */
final class TabSeparated {
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  private TabSeparated() {}

  static String number(double value) {
    String text = NumberText.format(value);
    return LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
  }

  static String text(String text) {
    String flat = text.replaceAll("\\p{Cc}+", " ");
    return flat.contains("\"") ? '"' + flat.replace("\"", "\"\"") + '"' : flat;
  }
}
