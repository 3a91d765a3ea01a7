package dev.sonde.app.web;

import dev.sonde.actors.Campaign;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which requests are served. Changing the study always needs the token, and so does reading
 * it unless the server is on loopback. A page of another site can reach loopback through the user's
 * browser, so a foreign Host or Origin is refused.
 *
 * @param host the address to serve on, as the user gave it
 */
record AccessControl(String token, String host, boolean loopback, int port) {
  private static final Pattern HOST = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[^:]+)(:\\d+)?");

  void admit(Context request) {
    String authority = Objects.requireNonNullElse(request.header("Host"), "");
    Matcher parts = HOST.matcher(authority.toLowerCase(Locale.ROOT));
    if (!parts.matches() || !isOwnHost(parts.group(1))) {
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
    if (!loopback && UmBridgeModels.serves(request.path())) {
      requireTokenOrPassword(request);
      return;
    }
    // A browser cannot put a header on a link, so for reading, a cookie does as well.
    boolean reading = request.method().equals(HandlerType.GET);
    if (!loopback
        && !(reading
            && (isToken(request.cookie(cookieName()))
                || (request.path().equals("/") && isToken(request.queryParam("token")))))) {
      requireToken(request);
    }
  }

  void requireToken(Context request) {
    if (!isToken(credentials(request, "Bearer ").orElse(null))) {
      request.header("WWW-Authenticate", "Bearer");
      throw new HttpException(
          401,
          "Unauthorized",
          "This needs the token that is in the study folder's file `token`: send Authorization: Bearer <token>, or open /?token=<token> in a browser.");
    }
  }

  /**
   * UM-Bridge's Python, R and MATLAB clients take no header, but do take a URL with a password.
   * Only its routes accept one, since a browser would go on sending it unasked.
   */
  private void requireTokenOrPassword(Context request) {
    if (!isToken(credentials(request, "Bearer ").orElse(null))
        && !isToken(credentials(request, "Basic ").flatMap(AccessControl::password).orElse(null))
        && !(request.method().equals(HandlerType.GET) && isToken(request.cookie(cookieName())))) {
      request.header("WWW-Authenticate", "Basic realm=\"sonde\"");
      throw new HttpException(
          401,
          "Unauthorized",
          "This needs the token that is in the study folder's file `token`: use the address http://sonde:<token>@<host>:<port>, or send Authorization: Bearer <token>.");
    }
  }

  private static Optional<String> credentials(Context request, String scheme) {
    return Optional.ofNullable(request.header("Authorization"))
        .filter(header -> header.regionMatches(true, 0, scheme, 0, scheme.length()))
        .map(header -> header.substring(scheme.length()).strip());
  }

  /** The password of Basic credentials, which are user:password in Base64. */
  private static Optional<String> password(String credentials) {
    try {
      String pair = new String(Base64.getDecoder().decode(credentials), StandardCharsets.UTF_8);
      return pair.contains(":")
          ? Optional.of(pair.substring(pair.indexOf(':') + 1))
          : Optional.empty();
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  /**
   * Moves a valid token from the query to the URL's fragment, and to a cookie if reading needs one,
   * where neither a log nor another site sees it. Returns false if the query has no valid token.
   */
  boolean signIn(Context request) {
    if (!isToken(request.queryParam("token"))) {
      return false;
    }
    if (!loopback) {
      request.header(
          "Set-Cookie", "%s=%s; Path=/; HttpOnly; SameSite=Lax".formatted(cookieName(), token));
    }
    request.redirect("./#token=" + token);
    return true;
  }

  /**
   * Whether a Host header names this server. IP addresses are safe, since DNS rebinding needs a
   * name. The port is not checked, so that tunnels work.
   */
  private boolean isOwnHost(String name) {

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

  private String cookieName() {
    return "sonde-" + port;
  }
}
