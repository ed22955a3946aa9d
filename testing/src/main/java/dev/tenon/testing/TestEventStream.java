package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** An open stream of server-sent events, from {@link TestClient#events}. Close it to disconnect. */
public final class TestEventStream implements AutoCloseable {
  private final Inbox inbox;
  private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();

  TestEventStream(String call) {
    inbox = new Inbox(call);
  }

  /**
   * Returns the next event. Comments are skipped.
   *
   * @throws AssertionError if the stream ends or breaks first, or none comes within 30 seconds
   */
  public TestMessage next() {
    return inbox.next();
  }

  /**
   * Waits until the server has ended the stream. Events that came before can still be read.
   *
   * @throws AssertionError if it breaks, or does not end within 30 seconds
   */
  public void awaitEnd() {
    var unused = inbox.awaitEnd();
  }

  /** Disconnects, if the stream is still open. */
  @Override
  public void close() {
    var unused = subscription.thenAccept(Flow.Subscription::cancel);
    inbox.end(0);
  }

  CompletableFuture<?> connected() {
    return subscription;
  }

  Flow.Subscriber<String> lineReader() {
    return new LineReader();
  }

  private final class LineReader implements Flow.Subscriber<String> {
    private final List<String> data = new ArrayList<>();
    private @Nullable String name;
    private @Nullable String id;

    @Override
    public void onSubscribe(Flow.Subscription lines) {
      subscription.complete(lines);
      lines.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(String line) {
      if (line.isEmpty()) {
        if (!data.isEmpty()) {
          inbox.add(new TestMessage(String.join("\n", data).getBytes(UTF_8), name, id));
        }
        data.clear();
        name = null;
        id = null;
        return;
      }
      String[] field = line.split(": ?", 2);
      String value = field.length > 1 ? field[1] : "";
      switch (field[0]) {
        case "data" -> data.add(value);
        case "event" -> name = value;
        case "id" -> id = value;
        default -> {}
      }
    }

    @Override
    public void onError(Throwable failure) {
      inbox.fail(failure);
    }

    @Override
    public void onComplete() {
      inbox.end(0);
    }
  }
}
