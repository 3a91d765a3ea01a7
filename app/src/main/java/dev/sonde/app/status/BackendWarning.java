package dev.sonde.app.status;

import java.util.function.Consumer;
import dev.sonde.model.linalg.NumericBackend;

/** Tells the user when the linear algebra falls back from OpenBLAS to Java. */
public final class BackendWarning {
  private BackendWarning() {}

  public static void sendTo(Consumer<String> listener) {
    NumericBackend.onFallback(error -> listener.accept(
        "OpenBLAS does not load here (%s), so sonde takes its portable path, which is slower."
            .formatted(String.valueOf(error.getMessage()).lines().findFirst().orElse(""))));
  }
}
