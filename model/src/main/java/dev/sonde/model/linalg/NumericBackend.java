package dev.sonde.model.linalg;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Picks the tuned path where this machine has it, and the portable one elsewhere. */
public final class NumericBackend {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  /** RHEL's threaded build comes first, since its libopenblas is the serial one. */
  private static final List<String> SYSTEM_LIBRARIES =
      List.of("libopenblasp.so.0", "libopenblas.so.0", "libopenblaso.so.0", "openblas");

  // Holders, so that a command with no algebra to do loads no native code.
  private static final class AlgebraHolder {
    static final DenseAlgebra BEST = loadAlgebra();
  }

  private static final class RowOpsHolder {
    static final RowOps BEST = loadRowOps();
  }

  /** Hears of the loading of OpenBLAS, which happens once, when it is first needed. */
  public interface Listener {
    default void beforeLoading() {}

    /** Gets the reasons why neither the bundled OpenBLAS nor the system's is used. */
    default void fellBack(String bundled, String system) {}
  }

  private static volatile Listener listener = new Listener() {};

  private NumericBackend() {}

  public static void setListener(Listener newListener) {
    listener = newListener;
  }

  public static DenseAlgebra algebra() {
    return AlgebraHolder.BEST;
  }

  public static RowOps rowOps() {
    return RowOpsHolder.BEST;
  }

  /** Names the paths in use, for the log. */
  public static String describe() {
    return (algebra() instanceof SystemBlasAlgebra ? "the system's " : "")
        + (algebra() instanceof PortableAlgebra ? "Java" : "OpenBLAS")
        + (rowOps() instanceof ScalarRowOps ? ", scalar rows" : ", vectorised rows");
  }

  private static boolean portableWanted() {
    return Boolean.getBoolean("sonde.portable");
  }

  private static DenseAlgebra loadAlgebra() {
    if (portableWanted()) {
      return new PortableAlgebra();
    }
    listener.beforeLoading();
    try {
      return new OpenBlasAlgebra();
    } catch (LinkageError bundled) {
      try {
        return loadSystemAlgebra();
      } catch (LinkageError system) {
        listener.fellBack(reason(bundled), reason(system));
        return new PortableAlgebra();
      }
    }
  }

  /** Throws a {@link LinkageError} unless one of the system's libraries loads and is right. */
  static SystemBlasAlgebra loadSystemAlgebra() {
    String chosen = System.getProperty("sonde.openblas");
    Set<String> faults = new LinkedHashSet<>();
    for (String name : chosen == null ? SYSTEM_LIBRARIES : List.of(chosen)) {
      try {
        SystemBlasAlgebra algebra = new SystemBlasAlgebra(name);
        if (AlgebraCheck.passes(algebra)) {
          return algebra;
        }
        faults.add(name + ": it gives wrong numbers");
      } catch (NoClassDefFoundError jnaFailedBefore) {
        faults.add("JNA does not load");
      } catch (LinkageError e) {
        if (chosen != null || !reason(e).matches(".*(No such file|no such file).*")) {
          faults.add(reason(e).contains(name) ? reason(e) : name + ": " + reason(e));
        }
      }
    }
    throw new UnsatisfiedLinkError(
        faults.isEmpty() ? "none is installed" : String.join("; ", faults));
  }

  /** The dynamic linker's own words, which JavaCPP puts in a cause, and JNA on a second line. */
  private static String reason(Throwable error) {
    Throwable cause = error.getCause();
    return cause != null
        ? reason(cause)
        : String.valueOf(error.getMessage())
            .lines()
            .filter(line -> !line.startsWith("Unable to load library"))
            .findFirst()
            .orElse("");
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
