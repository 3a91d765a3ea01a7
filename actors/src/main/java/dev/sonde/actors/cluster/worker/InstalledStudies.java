package dev.sonde.actors.cluster.worker;

import dev.sonde.actors.Cbor;
import dev.sonde.actors.RemoteInference;
import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.engine.ComputeThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The study bundles that a worker has unpacked, each with its open simulator. A study that is
 * edited and resumed has several, since runs that are out finish under the bundle that they began
 * with. Any thread may call it.
 */
final class InstalledStudies implements AutoCloseable {
  /** One bundle, ready to run jobs. {@code id} is the study's, and {@code digest} the bundle's. */
  record Installed(String id, String digest, Worker.Setup setup, RemoteInference inference) {}

  private final WorkerFolder folder;
  private final Worker.Reader reader;
  private final ComputeThreads threads;
  private final Map<String, Installed> byDigest = new ConcurrentHashMap<>();

  InstalledStudies(WorkerFolder folder, Worker.Reader reader, ComputeThreads threads) {
    this.folder = folder;
    this.reader = reader;
    this.threads = threads;
  }

  /** Unpacks a serialised {@link StudyBundle} into the worker's folder, and opens it. */
  Installed install(byte[] payload) throws IOException {
    String digest = StudyBundle.digest(payload);
    StudyBundle bundle = Cbor.read(payload, StudyBundle.class);
    folder.unpack(bundle, digest);
    return open(bundle.id(), digest);
  }

  /** Opens a bundle that this process or an earlier one has unpacked. */
  Installed open(String id, String digest) {
    return byDigest.computeIfAbsent(
        digest,
        unknown -> {
          try {
            Worker.Setup setup =
                reader.read(folder.bundle(id, digest).study(), folder.root(id, digest));
            return new Installed(id, digest, setup, new RemoteInference(setup.plan(), threads));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Override
  public void close() {
    byDigest.values().forEach(study -> study.setup.simulator().close());
  }
}
