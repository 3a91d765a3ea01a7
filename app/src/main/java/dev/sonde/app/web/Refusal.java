package dev.sonde.app.web;

/** A request that is not served, and why. The types are UM-Bridge's where it has one. */
final class Refusal extends RuntimeException {
  final int status;
  final String type;

  Refusal(int status, String type, String message) {
    super(message);
    this.status = status;
    this.type = type;
  }
}
