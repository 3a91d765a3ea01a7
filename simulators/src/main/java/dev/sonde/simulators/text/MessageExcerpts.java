package dev.sonde.simulators.text;

import java.util.List;

/** What a file holds, made short and safe enough for a message. */
public final class MessageExcerpts {
  private static final int CHARACTERS_SHOWN = 40;

  private MessageExcerpts() {}

  public static String of(String text) {
    String shown =
        text.length() > CHARACTERS_SHOWN ? text.substring(0, CHARACTERS_SHOWN) + "..." : text;
    return shown.replaceAll("\\p{Cc}", " ");
  }

  public static String quoted(String text) {
    return '"' + of(text) + '"';
  }

  /** As in "a, b and 3 more". */
  public static String firstOf(List<String> names, int most) {
    return names.size() <= most
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, most)) + " and " + (names.size() - most) + " more";
  }
}
