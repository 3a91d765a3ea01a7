package dev.sonde.app.status;

import dev.sonde.model.linalg.NumericBackend;
import java.util.function.Consumer;

/** Tells the user when the linear algebra falls back from OpenBLAS to Java. */
public final class BackendWarning {
  private BackendWarning() {}

  public static void sendTo(Consumer<String> listener) {
    NumericBackend.onFallback(
        error ->
            listener.accept(
                "OpenBLAS does not load here (%s), so sonde takes its portable path, which is slower."
                    .formatted(String.valueOf(error.getMessage()).lines().findFirst().orElse(""))));
  }
}
