package dev.sonde.actors.cluster;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.Cbor;
import dev.sonde.simulators.Attempt;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A worker's own folder. Under each study's id it has the bundles, a file for each run that is not
 * handed in, and the runs' folders.
 */
final class WorkerFolder {
  /** What is needed to take a run up again. */
  record Order(String bundle, Map<String, Double> inputs) {}

  private final Path path;

  WorkerFolder(Path path) {
    this.path = path.toAbsolutePath().normalize();
  }

  Path path() {
    return path;
  }

  /** The host's, and a word that stays with the folder. The slash marks a run as a worker's. */
  String name() throws IOException {
    Path file = path.resolve("name");
    if (!Files.exists(file)) {
      replace(file, UUID.randomUUID().toString().substring(0, 6).getBytes(StandardCharsets.UTF_8));
    }
    return Campaign.hostName() + "/" + Files.readString(file).strip();
  }

  /** Leaves the files as they are if they are there, since runs may be using them. */
  void unpack(Bundle bundle, String digest) throws IOException {
    Path manifest = manifest(bundle.id(), digest);
    if (!Files.exists(manifest)) {
      bundle.unpack(root(bundle.id(), digest));
      replace(manifest, Cbor.write(new Bundle(bundle.id(), bundle.study(), List.of())));
    }
  }

  /** Without its files. */
  Bundle bundle(String study, String digest) throws IOException {
    return Cbor.read(Files.readAllBytes(manifest(study, digest)), Bundle.class);
  }

  Path root(String study, String digest) {
    return path.resolve(study).resolve("files-" + digest);
  }

  Attempt attempt(String study, Ticket ticket, Order order) {
    return new Attempt(
        ticket.run(),
        ticket.attempt(),
        order.inputs,
        path.resolve(study).resolve("runs").resolve(ticket.key()));
  }

  void save(String study, Ticket ticket, Order order) throws IOException {
    replace(orderFile(study, ticket), Cbor.write(order));
  }

  void remove(String study, Ticket ticket) throws IOException {
    Files.deleteIfExists(orderFile(study, ticket));
  }

  /** By study. One that a power cut has damaged is passed over: the coordinator sends it again. */
  Map<String, Map<Ticket, Order>> orders() throws IOException {
    Map<String, Map<Ticket, Order>> orders = new HashMap<>();
    try (Stream<Path> tree =
        Files.find(
            path,
            3,
            (file, attributes) -> path.relativize(file).toString().matches("[^/]+/out/[^/]+"))) {
      for (Path file : tree.toList()) {
        try {
          Order order = Cbor.read(Files.readAllBytes(file), Order.class);
          Ticket.parse(String.valueOf(file.getFileName()))
              .ifPresent(
                  ticket ->
                      orders
                          .computeIfAbsent(
                              path.relativize(file).getName(0).toString(), study -> new HashMap<>())
                          .put(ticket, order));
        } catch (UncheckedIOException damaged) {
          Files.delete(file);
        }
      }
    }
    return orders;
  }

  private Path orderFile(String study, Ticket ticket) {
    return path.resolve(study).resolve("out").resolve(ticket.key());
  }

  private Path manifest(String study, String digest) {
    return path.resolve(study).resolve("study-" + digest + ".cbor");
  }

  private static void replace(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.resolveSibling("."));
    Files.move(
        Files.write(file.resolveSibling(file.getFileName() + ".new"), bytes),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }
}
