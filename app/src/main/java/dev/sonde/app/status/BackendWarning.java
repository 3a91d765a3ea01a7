package dev.sonde.app.status;

import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.store.NativeLibraries;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Has OpenBLAS unpacked where it can be loaded, and tells the user if the linear algebra falls back
 * to Java all the same.
 */
public final class BackendWarning implements NumericBackend.Listener {
  private static final String NEEDS =
      "The bundled one needs glibc 2.34 on Linux. Install the system's (Debian: libopenblas0; RHEL: openblas-threads), or name one with -Dsonde.openblas=FILE in SONDE_JAVA_OPTS.";

  private final Consumer<String> user;
  private Optional<String> noFolder = Optional.empty();

  private BackendWarning(Consumer<String> user) {
    this.user = user;
  }

  public static void sendTo(Consumer<String> user) {
    NumericBackend.setListener(new BackendWarning(user));
  }

  @Override
  public void beforeLoading() {
    noFolder = NativeLibraries.chooseAlgebraFolder();
  }

  @Override
  public void fellBack(String bundled, String system) {
    user.accept(
        "Neither the bundled OpenBLAS (%s) nor the system's (%s) loads here, so sonde takes its portable path, which is slower. %s"
            .formatted(bundled, system, noFolder.orElse(NEEDS)));
  }
}
