package dev.sonde.app.commands;

import dev.sonde.app.study.StoredStudy;
import dev.sonde.app.terminal.Signals;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.web.Server;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    header = "Serves the dashboard and the API of a study.",
    description =
        "For a study that is not running, or that runs without serving. It goes on until Ctrl-C.")
final class ServeCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Mixin ServeOptions options = new ServeOptions();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  @SuppressWarnings("try") // The server and the handler only have to be open.
  public Integer call() throws InterruptedException {
    CountDownLatch ended = new CountDownLatch(1);
    try (Signals signals = new Signals(ended::countDown);
        Server server = options.start(StoredStudy.read(dir).folder(), terminal)) {
      ended.await();
    }
    return 0;
  }
}
