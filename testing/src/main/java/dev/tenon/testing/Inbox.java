package dev.tenon.testing;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;

/** Hands messages from the client's threads to a test's, and then the end of the connection. */
final class Inbox {
  private final String call;
  private final BlockingQueue<Optional<TestMessage>> messages = new LinkedBlockingQueue<>();
  private final CompletableFuture<Integer> end = new CompletableFuture<>();

  Inbox(String call) {
    this.call = call;
  }

  void add(TestMessage message) {
    messages.add(Optional.of(message));
  }

  /** Takes a WebSocket's close code, or zero. */
  void end(int code) {
    end.complete(code);
    messages.add(Optional.empty());
  }

  void fail(Throwable cause) {
    end.completeExceptionally(cause);
    messages.add(Optional.empty());
  }

  TestMessage next() {
    Optional<TestMessage> next;
    try {
      next = messages.poll(TestClient.TIMEOUT_SECONDS, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(call + " was interrupted.", e);
    }
    if (next == null) {
      throw new AssertionError(call + " sent nothing in " + TestClient.TIMEOUT_SECONDS + " s.");
    }
    if (next.isEmpty()) {
      messages.add(next);
      int code = awaitEnd();
      throw new AssertionError(
          call + (code == 0 ? " has ended." : " was closed with " + code + "."));
    }
    return next.get();
  }

  int awaitEnd() {
    return TestClient.await(end, call);
  }
}
