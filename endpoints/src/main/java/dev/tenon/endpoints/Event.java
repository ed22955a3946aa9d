package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server-sent event. A handler sends them by returning {@code Stream<Event>}.
 *
 * @param data text, which may span lines, or anything to write as JSON
 * @param name the event's type, or null
 * @param id the event's ID, or null
 */
public record Event(Object data, @Nullable String name, @Nullable String id) {
  /**
   * Creates an event.
   *
   * @throws IllegalArgumentException if the name or the ID holds a control character, such as a
   *     line break
   */
  public Event {
    requireNonNull(data, "data");
    if (Stream.of(name, id)
        .anyMatch(field -> field != null && field.chars().anyMatch(Character::isISOControl))) {
      throw new IllegalArgumentException(
          "An event's name and ID cannot hold a line break or another control character.");
    }
  }

  /** Creates an event with neither name nor ID. */
  public Event(Object data) {
    this(data, null, null);
  }
}
