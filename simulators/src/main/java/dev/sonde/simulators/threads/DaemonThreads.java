package dev.sonde.simulators.threads;

/** Threads that must not keep sonde from ending. */
public final class DaemonThreads {
  private DaemonThreads() {}

  public static Thread unstarted(String name, Runnable task) {
    var thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  public static Thread start(String name, Runnable task) {
    Thread thread = unstarted(name, task);
    thread.start();
    return thread;
  }
}
