package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.endpoints.internal.events.ControlLines;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server-sent event. A handler sends them by returning {@code Flow.Publisher<Event>} or {@code
 * Stream<Event>}.
 *
 * @param data text, which may span lines, or anything to write as JSON
 * @param name the event's type, or null
 * @param id the event's ID, or null
 * @param type the declared type of the data, whose properties alone are sent. Unless {@link #as}
 *     sets it, it is {@code Object}, and the data shows all those of its own class.
 */
public record Event(Object data, @Nullable String name, @Nullable String id, Key<?> type) {
  private static final Key<Object> ANY = Key.of(Object.class);

  /**
   * Creates an event.
   *
   * @throws IllegalArgumentException if the name or the ID holds a control character, such as a
   *     line break, or if the data is not of the type
   */
  public Event {
    requireNonNull(data, "data");
    if (!requireNonNull(type, "type").rawType().isInstance(data)) {
      throw new IllegalArgumentException("The event's data is no " + type + ".");
    }
    if (Stream.of(name, id)
        .anyMatch(field -> field != null && field.chars().anyMatch(Character::isISOControl))) {
      throw new IllegalArgumentException(
          "An event's name and ID cannot hold a line break or another control character.");
    }
  }

  /** Creates an event whose data has no declared type. */
  public Event(Object data, @Nullable String name, @Nullable String id) {
    this(data, name, id, ANY);
  }

  /** Creates an event with neither name nor ID. */
  public Event(Object data) {
    this(data, null, null);
  }

  /**
   * Returns this event with a declared type for its data, which is then sent as a handler's result
   * of that type is.
   *
   * @throws IllegalArgumentException if the data is not of that type
   */
  public Event as(Class<?> declared) {
    return as(Key.of(declared));
  }

  /** As {@link #as(Class)}, for a generic type such as {@code new Key<List<Person>>() {}}. */
  public Event as(Key<?> declared) {
    return new Event(data, name, id, declared);
  }

  /** Returns a comment, which may span lines. A browser ignores it. Its {@link #data} is opaque. */
  public static Event comment(String text) {
    return new Event(
        new ControlLines(
            ": " + requireNonNull(text, "text").replaceAll("\r\n|\r|\n", "\n: ") + "\n"));
  }

  /**
   * Returns the notice of how long a client should wait before it connects again. Its {@link #data}
   * is opaque.
   *
   * @throws IllegalArgumentException if the delay is negative
   */
  public static Event retry(Duration delay) {
    if (requireNonNull(delay, "delay").isNegative()) {
      throw new IllegalArgumentException("The delay cannot be negative: " + delay);
    }
    return new Event(new ControlLines("retry: " + delay.toMillis() + "\n"));
  }
}
