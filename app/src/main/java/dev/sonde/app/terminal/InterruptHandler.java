package dev.sonde.app.terminal;

/** While it is open, Ctrl-C or a TERM signal has these last words, and then exit status 1. */
public final class InterruptHandler implements AutoCloseable {
  private final Thread hook;

  public InterruptHandler(Runnable lastWords) {
    hook =
        new Thread(
            () -> {
              lastWords.run();
              Runtime.getRuntime().halt(1);
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // The hook has the last word.
    }
  }
}
