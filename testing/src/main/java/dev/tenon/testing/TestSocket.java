package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** An open WebSocket, from {@link TestClient#socket}. One thread at a time may send. */
public final class TestSocket implements AutoCloseable {
  private final String call;
  private final Inbox inbox;
  private final WebSocket socket;

  TestSocket(WebSocket.Builder builder, URI address, String call) {
    this.call = call;
    inbox = new Inbox(call);
    socket = TestClient.await(builder.buildAsync(address, new Reader(inbox)), call);
  }

  /**
   * Sends a {@code String} as text, a {@code byte[]} as a binary message, and anything else as
   * JSON.
   */
  public void send(Object message) {
    var unused =
        TestClient.await(
            requireNonNull(message, "message") instanceof byte[] bytes
                ? socket.sendBinary(ByteBuffer.wrap(bytes), true)
                : socket.sendText(TestClient.asText(message), true),
            call);
  }

  /**
   * Returns the next message.
   *
   * @throws AssertionError if the connection ends first, or none comes within 30 seconds
   */
  public TestMessage next() {
    return inbox.next();
  }

  /**
   * Waits until the server has closed the connection, and returns its code. Messages that came
   * before can still be read.
   *
   * @throws AssertionError if it breaks, or is not closed within 30 seconds
   */
  public int awaitClose() {
    return inbox.awaitEnd();
  }

  /** Closes the connection with 1000, if it is still open. */
  @Override
  public void close() {
    try {
      // It fails if the connection has ended, which is as good.
      var unused =
          TestClient.await(
              socket.sendClose(WebSocket.NORMAL_CLOSURE, "").exceptionally(ended -> socket), call);
    } finally {
      socket.abort();
      inbox.end(WebSocket.NORMAL_CLOSURE);
    }
  }

  private static final class Reader implements WebSocket.Listener {
    private final Inbox inbox;
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();

    Reader(Inbox inbox) {
      this.inbox = inbox;
    }

    @Override
    public void onOpen(WebSocket socket) {
      socket.request(Long.MAX_VALUE);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
      return onBinary(socket, UTF_8.encode(text.toString()), last);
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer data, boolean last) {
      while (data.hasRemaining()) {
        message.write(data.get());
      }
      if (last) {
        inbox.add(new TestMessage(message.toByteArray(), null, null));
        message.reset();
      }
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
      inbox.end(code);
      return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable failure) {
      inbox.fail(failure);
    }
  }
}
