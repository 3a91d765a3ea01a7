package dev.sonde.app.terminal;

/** While it is open, Ctrl-C or a TERM signal runs the given action and then exits with status 1. */
public final class InterruptHandler implements AutoCloseable {
  private final Thread hook;

  public InterruptHandler(Runnable onInterrupt) {
    hook =
        new Thread(
            () -> {
              onInterrupt.run();
              Runtime.getRuntime().halt(1);
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // The JVM is shutting down, and the hook will end it.
    }
  }
}
