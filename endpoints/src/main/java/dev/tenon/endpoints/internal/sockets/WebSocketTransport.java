package dev.tenon.endpoints.internal.sockets;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The server's side of an open WebSocket. */
interface WebSocketTransport {
  /**
   * Sends a {@code String} or a {@code byte[]} without blocking, then reports a failure or null.
   */
  void send(Object message, Consumer<@Nullable Throwable> done);

  /** May block. The answer reaches {@link WebSocketConnection#onFrameReceived}. */
  void ping();

  /** May block. */
  void close(int code, String reason);
}
