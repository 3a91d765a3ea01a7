package dev.sonde.app.cli;

import dev.sonde.app.terminal.SignalHandler;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.web.StudyServer;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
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
    try (SignalHandler signals = new SignalHandler(ended::countDown);
        StudyServer server =
            options.start(new StudyClient(StoredStudy.read(dir).folder()), terminal)) {
      ended.await();
    }
    return 0;
  }
}
