package dev.sonde.simulators.umbridge;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.model.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** HTTP to one UM-Bridge server. */
final class UmBridgeClient {
  private static final Duration METADATA_TIMEOUT = Duration.ofSeconds(10);
  private static final int METADATA_BYTES = 1 << 20;
  private static final Pattern THIS_MACHINE =
      Pattern.compile("(?i)localhost|127\\.[\\d.]+|0\\.0\\.0\\.0|\\[[0:]*:1?]");

  private final URI url;
  private final Consumer<String> notices;
  private final AtomicBoolean toldOfWait = new AtomicBoolean();
  private final Set<CompletableFuture<?>> open = ConcurrentHashMap.newKeySet();
  private @Nullable HttpClient client;

  UmBridgeClient(URI url, Consumer<String> notices) {
    this.notices = notices;
    this.url = url;
  }

  /**
   * Makes one of the protocol's metadata requests, such as Info; a GET if it has no body. Only Info
   * has a time limit: the others reach the model, for which the HPC load balancer first submits a
   * batch job.
   */
  JsonNode ask(String route, Optional<String> question) throws IOException, InterruptedException {
    var body = new ByteArrayOutputStream();
    var exchange = send(route, question, body, METADATA_BYTES);
    int status;
    try {
      status = await(route, exchange).statusCode();
    } catch (ExecutionException e) {
      throw cause(e) instanceof IOException cause ? cause : new IOException(describe(cause(e)), e);
    } catch (TimeoutException e) {
      throw new IOException(
          "/%s gave no reply in %d seconds".formatted(route, METADATA_TIMEOUT.toSeconds()), e);
    } finally {
      exchange.cancel(true);
    }
    String text = body.toString(StandardCharsets.UTF_8);
    return ReplyParser.object(text)
        .filter(reply -> status == 200)
        .orElseThrow(
            () ->
                new IOException(
                    "/%s gave HTTP %d: %s"
                        .formatted(
                            route,
                            status,
                            ReplyParser.printable(
                                ReplyParser.error(text)
                                    .orElseGet(() -> ReplyParser.plain(text))))));
  }

  /** Completes with the status, once the whole reply is in {@code body}. */
  CompletableFuture<Integer> evaluate(String request, OutputStream body) {
    return send("Evaluate", Optional.of(request), body, Limits.FILE_BYTES)
        .thenApply(HttpResponse::statusCode);
  }

  void abort() {
    open.forEach(exchange -> exchange.cancel(true));
  }

  /**
   * Unwraps a failed exchange. HttpClient wraps what a body handler throws, in ways that differ
   * between versions of Java.
   */
  static Throwable cause(ExecutionException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CappedBody.Overflow || cause instanceof UncheckedIOException) {
        return cause;
      }
    }
    return Objects.requireNonNullElse(failure.getCause(), failure);
  }

  /** Whether the request cannot have arrived. */
  static boolean isUnreached(Throwable cause) {
    return cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException;
  }

  static String describe(Throwable cause) {
    if (isUnreached(cause)) {
      return cause.getCause() instanceof UnresolvedAddressException
          ? "unknown host"
          : "no connection";
    }
    String message = String.valueOf(cause.getMessage());
    return message.matches(
            "(?s).*(received no bytes|EOF|Connection reset|fixed content-length|chunked transfer).*")
        ? "the connection was cut"
        : message.replaceAll("\\p{Cntrl}", " ");
  }

  private <T> T await(String route, CompletableFuture<T> exchange)
      throws ExecutionException, InterruptedException, TimeoutException {
    try {
      return exchange.get(METADATA_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException slow) {
      if (route.equals("Info")) {
        throw slow;
      }
      if (!toldOfWait.getAndSet(true)) {
        notices.accept(
            "The server at %s has not answered /%s yet; waiting, since a load balancer queues a job for each request."
                .formatted(url, route));
      }
      return exchange.get();
    }
  }

  private CompletableFuture<HttpResponse<Void>> send(
      String route, Optional<String> json, OutputStream body, long limit) {
    var request = HttpRequest.newBuilder(URI.create(url + "/" + route));
    json.ifPresent(
        text ->
            request
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(text)));
    var exchange =
        client()
            .sendAsync(
                request.build(),
                head ->
                    new CappedBody(
                        body, head.headers().firstValueAsLong("Content-Length").orElse(0), limit));
    open.add(exchange);
    var unused =
        exchange.whenComplete((reply, failure) -> open.removeIf(CompletableFuture::isDone));
    return exchange;
  }

  private synchronized HttpClient client() {
    if (client == null) {
      // The default, HTTP/2, adds an upgrade header that small servers stumble over.
      var builder =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(METADATA_TIMEOUT.dividedBy(2));
      client =
          (THIS_MACHINE.matcher(url.getHost()).matches()
                  ? builder.proxy(HttpClient.Builder.NO_PROXY)
                  : builder)
              .build();
    }
    return client;
  }
}
