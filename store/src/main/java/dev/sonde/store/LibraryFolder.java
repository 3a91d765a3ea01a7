package dev.sonde.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A folder in which native libraries might be unpacked.
 *
 * @param inSharedFolder whether other users can write to its parent, and so could have put a
 *     library of their own there
 */
record LibraryFolder(String name, boolean inSharedFolder) {
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rwx------");
  static final FileAttribute<?> PRIVATE = PosixFilePermissions.asFileAttribute(OWNER_ONLY);

  /** sonde's cache, and then the folders that stand in for it. */
  static List<LibraryFolder> candidates() {
    String cache =
        variable("XDG_CACHE_HOME")
            .orElse(variable("HOME").orElse(System.getProperty("user.home")) + "/.cache");
    Stream<LibraryFolder> temporary =
        Stream.of(
                Stream.of(System.getProperty("java.io.tmpdir")),
                variable("TMPDIR").stream(),
                variable("XDG_RUNTIME_DIR").stream(),
                Stream.of("/var/tmp", "/dev/shm"))
            .flatMap(parents -> parents)
            .distinct()
            .map(
                parent ->
                    new LibraryFolder(parent + "/sonde-" + System.getProperty("user.name"), true));
    // Java gives "?" as the home of a user who is not in the password file.
    return Stream.concat(
            Stream.of(new LibraryFolder(cache + "/sonde/native", false))
                .filter(own -> own.name.startsWith("/")),
            temporary)
        .toList();
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name))
        .filter(value -> !value.isEmpty())
        .map(value -> new File(value).getAbsolutePath());
  }

  /** Makes the folder, and throws unless a file that is written there could be executed. */
  Path prepare() throws IOException {
    Path folder;
    try {
      folder = Path.of(name).toAbsolutePath();
    } catch (InvalidPathException e) {
      throw new IOException("the locale cannot spell its name", e);
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder, PRIVATE);
    }
    Path probe = Files.createTempFile(folder, "probe", "", PRIVATE);
    try {
      if (inSharedFolder && !isPrivateTo(Files.getOwner(probe), folder)) {
        throw new IOException("it is not yours alone");
      }
      // On a noexec mount, access(2) denies X_OK whatever the file's mode is.
      if (!Files.isExecutable(probe)) {
        throw new IOException("it is mounted noexec");
      }
    } finally {
      Files.deleteIfExists(probe);
    }
    return folder;
  }

  private static boolean isPrivateTo(UserPrincipal user, Path folder) throws IOException {
    PosixFileAttributes attributes =
        Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    return attributes.isDirectory()
        && attributes.owner().equals(user)
        && attributes.permissions().equals(OWNER_ONLY);
  }

  /** Names the folder, with the reason why it would not do. */
  String describe(Throwable fault) {
    String reason = fault.getMessage();
    if (fault instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (fault instanceof FileSystemException failure) {
      reason = Objects.requireNonNullElse(failure.getReason(), "it cannot be made");
    }
    return "%s (%s)".formatted(name, reason);
  }
}
