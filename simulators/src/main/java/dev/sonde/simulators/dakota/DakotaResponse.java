package dev.sonde.simulators.dakota;

import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One output that a driver gives.
 *
 * @param length of a field; empty for a number
 */
public record DakotaResponse(String name, String descriptor, OptionalInt length) {
  /** Dakota numbers the elements of a field from 1. */
  Stream<String> functions() {
    return length.isEmpty()
        ? Stream.of(descriptor)
        : IntStream.rangeClosed(1, length.getAsInt()).mapToObj(i -> descriptor + "_" + i);
  }
}
