package dev.sonde.app.web;

/** A request that is not served, and why. The types are UM-Bridge's where it has one. */
final class HttpException extends RuntimeException {
  final int status;
  final String type;

  HttpException(int status, String type, String message) {
    super(message);
    this.status = status;
    this.type = type;
  }
}
