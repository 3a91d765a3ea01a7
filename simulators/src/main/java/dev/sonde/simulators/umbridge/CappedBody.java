package dev.sonde.simulators.umbridge;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Copies a reply's body to a stream, and aborts once it is known to be over the limit. */
final class CappedBody implements HttpResponse.BodySubscriber<Void> {
  static final class Overflow extends IOException {
    private static final long serialVersionUID = 1;

    Overflow() {
      super("the reply is too long");
    }
  }

  private final CompletableFuture<Void> copied = new CompletableFuture<>();
  private final OutputStream sink;
  private final long announced;
  private final long limit;
  private Flow.@Nullable Subscription subscription;
  private long count;

  CappedBody(OutputStream sink, long announced, long limit) {
    this.sink = sink;
    this.announced = announced;
    this.limit = limit;
  }

  @Override
  public CompletionStage<Void> getBody() {
    return copied;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    this.subscription = subscription;
    if (announced > limit) {
      abort(new Overflow());
    } else {
      subscription.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    try {
      for (ByteBuffer buffer : buffers) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        count += bytes.length;
        if (count > limit) {
          abort(new Overflow());
          return;
        }
        sink.write(bytes);
      }
    } catch (IOException e) {
      abort(new UncheckedIOException("Cannot save the server's reply: " + e.getMessage(), e));
    }
  }

  @Override
  public void onError(Throwable failure) {
    copied.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    copied.complete(null);
  }

  private void abort(Exception why) {
    copied.completeExceptionally(why);
    Objects.requireNonNull(subscription).cancel();
  }
}
