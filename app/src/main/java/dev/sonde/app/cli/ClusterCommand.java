package dev.sonde.app.cli;

import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.app.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "cluster",
    header = "Sets up what a coordinator and its workers share.",
    synopsisSubcommandLabel = "init")
final class ClusterCommand {
  private final Terminal terminal;

  ClusterCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(
      name = "init",
      header = "Makes the certificate and the key of a new cluster.",
      description =
          "Only nodes that have them can join. Whoever has them can run commands on the workers, so keep them as you would an ssh key.")
  int init(@Parameters(paramLabel = "FOLDER", description = "Where to write them.") Path folder)
      throws IOException {
    ClusterCredentials.create(folder);
    terminal.say(
        "Wrote the credentials to %s. Copy that folder to every node with its permissions (scp -rp), and then:\n  %s\n  %s"
            .formatted(
                folder,
                Terminal.command(
                    "run", "study.conf", "--listen", "HOST:7700", "--credentials", folder),
                Terminal.command(
                    "worker", "--join", "HOST:7700", "--credentials", folder, "--slots", 4)));
    return 0;
  }
}
