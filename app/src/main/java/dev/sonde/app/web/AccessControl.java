package dev.sonde.app.web;

import dev.sonde.actors.Campaign;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who may ask what. A page of another site can reach a server on loopback through the user's
 * browser, so its Host and Origin are refused.
 *
 * @param host as the user gave it
 */
record AccessControl(String token, String host, boolean loopback, int port) {
  private static final Pattern HOST = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[^:]+)(:\\d+)?");

  void admit(Context request) {
    String authority = Objects.requireNonNullElse(request.header("Host"), "");
    Matcher parts = HOST.matcher(authority.toLowerCase(Locale.ROOT));
    if (!parts.matches() || !isOwn(parts.group(1))) {
      throw new HttpException(
          403,
          "ForeignHost",
          "The Host %s is not this server's; use the address that sonde printed, or give that name to --host."
              .formatted(authority));
    }
    String origin = request.header("Origin");
    if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(authority)) {
      throw new HttpException(
          403, "ForeignOrigin", "Requests from pages of %s are refused.".formatted(origin));
    }
    // A browser cannot put a header on a link, so for reading, a cookie does as well.
    boolean reading = request.method().equals(HandlerType.GET);
    if (!loopback
        && !(reading
            && (isToken(request.cookie(cookie()))
                || (request.path().equals("/") && isToken(request.queryParam("token")))))) {
      requireToken(request);
    }
  }

  void requireToken(Context request) {
    if (!isToken(
        Optional.ofNullable(request.header("Authorization"))
            .filter(header -> header.regionMatches(true, 0, "Bearer ", 0, 7))
            .map(header -> header.substring(7).strip())
            .orElse(null))) {
      request.header("WWW-Authenticate", "Bearer");
      throw new HttpException(
          401,
          "Unauthorized",
          "This needs the token that is in the study folder's file `token`: send Authorization: Bearer <token>, or open /?token=<token> in a browser.");
    }
  }

  /**
   * Moves a token from the address to where neither a log nor another site sees it. False if there
   * is none.
   */
  boolean signIn(Context request) {
    if (!isToken(request.queryParam("token"))) {
      return false;
    }
    if (!loopback) {
      request.header(
          "Set-Cookie", "%s=%s; Path=/; HttpOnly; SameSite=Lax".formatted(cookie(), token));
    }
    request.redirect("./#token=" + token);
    return true;
  }

  /** An address cannot be pointed elsewhere, as a name can. Any port will do, for tunnels. */
  private boolean isOwn(String name) {

    return name.matches("localhost|127(\\.\\d+){3}|\\[::1]")
        || name.equalsIgnoreCase(host)
        || (!loopback
            && (name.matches("[\\d.]+|\\[.*") || name.equalsIgnoreCase(Campaign.hostName())));
  }

  private boolean isToken(@Nullable String given) {
    return given != null
        && MessageDigest.isEqual(
            given.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8));
  }

  private String cookie() {
    return "sonde-" + port;
  }
}
