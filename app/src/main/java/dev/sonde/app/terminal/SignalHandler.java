package dev.sonde.app.terminal;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * While it is open, Ctrl-C and TERM call the handler and do not end the JVM. Unlike a shutdown
 * hook, the handler is also called for a second signal.
 */
public final class SignalHandler implements AutoCloseable {
  private final Map<String, Object> previousHandlers = new HashMap<>();

  public SignalHandler(Runnable handler) {
    try {
      // By reflection, since javac warns of any mention of these classes.
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.dropArguments(
                  MethodHandles.publicLookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(handler),
                  0,
                  Object.class));
      List.of("INT", "TERM").forEach(name -> previousHandlers.put(name, install(name, proxy)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Java cannot handle signals.", e);
    }
  }

  private static Object install(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Java cannot handle signals.", e);
    }
  }

  @Override
  public void close() {
    previousHandlers.forEach(SignalHandler::install);
  }
}
