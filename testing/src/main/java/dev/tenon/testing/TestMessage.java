package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A server-sent event, or a message from a WebSocket. Immutable. */
public final class TestMessage {
  private final byte[] data;
  private final @Nullable String name;
  private final @Nullable String id;

  TestMessage(byte[] data, @Nullable String name, @Nullable String id) {
    this.data = data;
    this.name = name;
    this.id = id;
  }

  /** Returns an event's type; null if it has none. */
  public @Nullable String name() {
    return name;
  }

  /** Returns an event's own ID; null if it has none. */
  public @Nullable String id() {
    return id;
  }

  /** Returns a copy of the data. */
  public byte[] bytes() {
    return data.clone();
  }

  /** Returns the data as text. */
  public String text() {
    return new String(data, UTF_8);
  }

  /** Returns the data as a tree, as {@link #json(Class)} does. */
  public JsonNode json() {
    return json(JsonNode.class);
  }

  /**
   * Returns the data, read by Jackson with its default settings.
   *
   * @throws AssertionError that shows the data, if it is not JSON of that type
   */
  public <T> T json(Class<T> type) {
    try {
      return JsonMapper.shared().readValue(data, type);
    } catch (JacksonException e) {
      throw new AssertionError("Expected a " + type.getSimpleName() + ", but got " + text(), e);
    }
  }

  /** Returns the data as text. */
  @Override
  public String toString() {
    return text();
  }
}
