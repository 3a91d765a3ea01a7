package dev.sonde.app;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Passes a loopback port on, until it stalls: its connections then stay open and carry nothing, as
 * through a tunnel that has died.
 */
final class StallingProxy implements AutoCloseable {
  private final ServerSocket listening = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean stalled;

  StallingProxy(int port) throws IOException {
    untilClosed(
        () -> {
          while (!listening.isClosed()) {
            Socket near = listening.accept();
            Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.addAll(List.of(near, far));
            untilClosed(() -> pass(near, far));
            untilClosed(() -> pass(far, near));
          }
        });
  }

  String address() {
    return "http://127.0.0.1:" + listening.getLocalPort() + "/";
  }

  void stall() {
    stalled = true;
  }

  private void pass(Socket from, Socket to) throws IOException {
    byte[] bytes = new byte[8192];
    for (int count = 0; count >= 0 && !stalled; count = from.getInputStream().read(bytes)) {
      to.getOutputStream().write(bytes, 0, count);
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void untilClosed(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // That is how it ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listening.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
