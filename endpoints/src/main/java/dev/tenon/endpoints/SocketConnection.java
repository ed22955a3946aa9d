package dev.tenon.endpoints;

import dev.tenon.Key;

/**
 * The WebSocket of a {@link SocketRoute}, injectable in all that the route reaches. Safe on any
 * thread, and no method waits for the client.
 */
public interface SocketConnection {
  /**
   * Queues a message, at once and whatever becomes of the current transaction: a {@code String} as
   * text, a {@code byte[]} as binary, and anything else as JSON. What is sent before the upgrade
   * goes out after it. JSON shows all properties of the message's own class; to send fewer, declare
   * a type with {@link #send(Object, Class)}.
   *
   * @return false if the WebSocket is closing, or this message would put it past the limit of
   *     queued output, which closes it
   */
  boolean send(Object message);

  /**
   * As {@link #send(Object)}, but JSON shows the properties of {@code type} alone, as it does for a
   * handler's result of that type.
   */
  <T> boolean send(T message, Class<T> type);

  /**
   * As {@link #send(Object, Class)}, for a generic type such as {@code new Key<List<Person>>() {}}.
   */
  <T> boolean send(T message, Key<T> type);

  /**
   * Closes the WebSocket after what is queued, and after the reply to a message that is being
   * handled. Later calls do nothing.
   *
   * @param code 1000 for a normal end, 1001, 1003, 1007 to 1013, or your own from 3000 to 4999
   * @throws IllegalArgumentException for another code, or a reason of more than 123 bytes in UTF-8
   */
  void close(int code, String reason);
}
