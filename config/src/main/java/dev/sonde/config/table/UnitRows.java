package dev.sonde.config.table;

import java.util.regex.Pattern;

/** Tells a row of units from a row of names. */
final class UnitRows {
  private static final Pattern MARKED = Pattern.compile("|-+|\\[.*]|\\(.*\\)");

  private static final String PREFIXED =
      "(?:da|[TGMkhdcmuµμnpf])?(?:m|g|s|A|K|mol|cd|N|Pa|J|W|Wh|Ah|V|C|F|S|T|H|Hz|L|l|M|t|a|rad|bar|eV|[Oo]hm|Ω|Nm|Bq|Gy|Sv|Wb|B|cal|P|St|D)";

  private static final String WORDS =
      "(?i:°[CFK]?|deg(?:rees?)?_?[CFKEN]?|%|‰|sec|min|hr?s?|d|y|yrs?|(?:second|minute|hour|day|week|month|year|met(?:er|re)|lit(?:er|re)"
          + "|ton|tonne|newton|volt|watt|count|cycle)s?|ha|in|inch|ft|mi|lb[fm]?|oz|psi[ag]?|ksi|kips?|atm|mmhg|torr|btu|hp|gal|bbl|gpm|cfs|cfm|rpm|mph|kn|db"
          + "|pp[mbt]v?|psu|usd|eur|gbp|[$€£]|kelvin|celsius|percent|none|unitless|dimensionless|1)";

  private static final Pattern FACTOR =
      Pattern.compile("(?:" + PREFIXED + "|" + WORDS + ")(?:\\^?[-−]?\\d(?:\\.5)?|⁻?[¹²³⁴])?");

  private static final Pattern BETWEEN_FACTORS = Pattern.compile("[\\s/*·⋅()]+|[.-](?=\\p{L})");

  private UnitRows() {}

  /** As "[m], -, [kg/s]" is, or a rule of dashes. */
  static boolean isMarked(PackedRow row) {
    return row.cells().stream().allMatch(MARKED.asMatchPredicate());
  }

  /** As "m, N, kg/s" is. Its first cell may say so. */
  static boolean isBare(PackedRow row) {
    return row.cells().stream().noneMatch(CellText::isNumber)
        && (row.cell(0).matches("(?i)units?:?")
            || row.cells().stream()
                .allMatch(
                    cell ->
                        MARKED.matcher(cell).matches()
                            || BETWEEN_FACTORS
                                .splitAsStream(cell.replace("**", "^"))
                                .allMatch(FACTOR.asMatchPredicate())));
  }

  /** Without its brackets; empty for none. */
  static String unit(String cell) {
    return cell.replaceFirst("^\\[(.*)]$|^\\((.*)\\)$", "$1$2")
        .strip()
        .replaceFirst("(?i)^(?:-+|units?:?|none)$", "");
  }
}
