package dev.tenon.endpoints.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a stream's items become bytes.
 *
 * @param isEventStream whether it is an event stream, whose end tells the client nothing
 */
public record StreamFormat(boolean isEventStream, Function<@Nullable Object, byte[]> encode) {
  /** JSON Lines has no comment, but a value may have spaces before it. */
  byte[] heartbeat() {
    return (isEventStream ? ": keep-alive\n\n" : " ").getBytes(UTF_8);
  }
}
