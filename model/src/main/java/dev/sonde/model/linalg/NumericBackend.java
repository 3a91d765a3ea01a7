package dev.sonde.model.linalg;

import java.util.function.Consumer;

/** Picks the tuned path where this machine has it, and the portable one elsewhere. */
public final class NumericBackend {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  // Holders, so that a command with no algebra to do loads no native code.
  private static final class AlgebraHolder {
    static final DenseAlgebra BEST = loadAlgebra();
  }

  private static final class RowOpsHolder {
    static final RowOps BEST = loadRowOps();
  }

  private static volatile Consumer<LinkageError> fallback = error -> {};

  private NumericBackend() {}

  /** The listener gets the error, once, if OpenBLAS is needed and does not load. */
  public static void onFallback(Consumer<LinkageError> listener) {
    fallback = listener;
  }

  public static DenseAlgebra algebra() {
    return AlgebraHolder.BEST;
  }

  public static RowOps rowOps() {
    return RowOpsHolder.BEST;
  }

  /** Names the paths in use, for the log. */
  public static String describe() {
    return (algebra() instanceof PortableAlgebra ? "Java" : "OpenBLAS")
        + (rowOps() instanceof ScalarRowOps ? ", scalar rows" : ", vectorised rows");
  }

  private static boolean portableWanted() {
    return Boolean.getBoolean("sonde.portable");
  }

  private static DenseAlgebra loadAlgebra() {
    try {
      return portableWanted() ? new PortableAlgebra() : new OpenBlasAlgebra();
    } catch (LinkageError e) {
      fallback.accept(e);
      return new PortableAlgebra();
    }
  }

  /**
   * Loads the incubator module late, as the JDK does for agents: named on the command line, it
   * would make every command print a warning. That takes the export of jdk.internal.module.
   */
  private static RowOps loadRowOps() {
    if (portableWanted()) {
      return new ScalarRowOps();
    }
    try {
      if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, VECTOR_MODULE);
      }
      return Class.forName(NumericBackend.class.getPackageName() + ".SimdRowOps")
          .asSubclass(RowOps.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return new ScalarRowOps();
    }
  }
}
