package dev.sonde.actors.cluster.protocol;

/** The versions that nodes compare. A coordinator and its workers must have the same one. */
public final class NodeVersions {
  private NodeVersions() {}

  /** A node's version: sonde's, with that of the protocol. */
  public static String withProtocol(String version) {
    return "%s (protocol %d)".formatted(version, ClusterProtocol.PROTOCOL);
  }

  /** The sentence that a worker of another version is refused with. */
  public static String mismatch(String coordinator, String worker) {
    return "The coordinator is sonde %s, and this worker is %s; install the same version on both."
        .formatted(coordinator, worker);
  }
}
