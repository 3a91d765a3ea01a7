package dev.sonde.config;
import java.util.List;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.External;

/** Reads the keys of a simulator that is a UM-Bridge model. */
final class UmBridgeReader {
  private UmBridgeReader() {}

  static Coupling read(Section block, List<String> inputs, List<String> outputs, List<Study.Field> fields) {
    block.optional("type").ifPresent(s -> s.expected("another type"));
    return new External();
  }
}
