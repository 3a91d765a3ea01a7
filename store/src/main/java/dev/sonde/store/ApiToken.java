package dev.sonde.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The secret that lets a request change a study. Only the folder's owner can read it. */
public final class ApiToken {
  private ApiToken() {}

  /**
   * Makes it if there is none. In a folder that is not this user's, it lasts only for this process.
   */
  public static String of(StudyFolder folder) {
    byte[] secret = new byte[24];
    new SecureRandom().nextBytes(secret);
    String fresh = HexFormat.of().formatHex(secret);
    Path file = folder.path().resolve("token");
    try {
      String kept = Files.exists(file) ? Files.readString(file).strip() : "";
      if (kept.matches("[\\w.~-]{16,}")) {
        return kept;
      }
      Files.deleteIfExists(file);
      Files.writeString(
          Files.createFile(
              file,
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
          fresh);
      return fresh;
    } catch (IOException notOurs) {
      return fresh;
    }
  }
}
