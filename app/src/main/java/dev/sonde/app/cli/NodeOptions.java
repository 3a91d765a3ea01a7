package dev.sonde.app.cli;

import dev.sonde.actors.cluster.coordinator.Coordinator;
import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.actors.cluster.transport.Endpoint;
import dev.sonde.config.study.Study;
import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make a command a node of a cluster. */
final class NodeOptions {
  @Option(
      names = "--credentials",
      paramLabel = "FOLDER",
      description = "What `sonde cluster init` made.")
  @Nullable Path credentials;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Where this node accepts the others. With it, run takes workers; a worker picks its own.")
  @Nullable String listen;

  @Option(
      names = "--advertise",
      paramLabel = "HOST[:PORT]",
      description = "Where the others reach it, if that is not where it listens.")
  @Nullable String advertise;

  Optional<Endpoint> listen() {
    return Optional.ofNullable(listen)
        .map(text -> Endpoint.parse("--listen", text, Optional.empty()));
  }

  Optional<Endpoint> advertise() {
    return Optional.ofNullable(advertise)
        .map(
            text ->
                Endpoint.parse(
                    "--advertise", text, Optional.of(listen().map(Endpoint::port).orElse(0))));
  }

  ClusterCredentials credentials() {
    if (credentials == null) {
      throw new BadInputException(
          "A cluster is closed to nodes without its certificate; make one with `sonde cluster init FOLDER`, and add --credentials FOLDER.");
    }
    return ClusterCredentials.read(credentials);
  }

  /**
   * The coordinator's settings. Empty without {@code --listen}; the study must then have slots of
   * its own.
   */
  Optional<Coordinator.Settings> coordinator(Study study) {
    if (listen == null && (credentials != null || advertise != null)) {
      throw new BadInputException(
          "--credentials and --advertise are for a study that takes workers; add --listen HOST:PORT.");
    }
    Optional<Study.Simulation> simulation = study.simulation().filter(own -> !study.isExternal());
    if (listen == null
        && study.budget().runs() > 0
        && simulation.filter(own -> own.slots() == 0).isPresent()) {
      throw new BadInputException(
          "simulator.slots is 0, so nothing would run; raise it, or take workers with --listen.");
    }
    if (listen != null && simulation.isEmpty()) {
      throw new BadInputException("The study has no simulator for workers to run; drop --listen.");
    }
    return listen()
        .map(
            endpoint ->
                new Coordinator.Settings(
                    endpoint,
                    advertise(),
                    credentials(),
                    SondeCommand.version(),
                    simulation.orElseThrow().grace()));
  }

  /** These options as arguments, for suggesting the command again. */
  List<Object> words() {
    List<Object> words = new ArrayList<>();
    if (listen != null && credentials != null) {
      words.addAll(List.of("--listen", listen, "--credentials", credentials));
    }
    if (advertise != null) {
      words.addAll(List.of("--advertise", advertise));
    }
    return words;
  }
}
