package dev.tenon.endpoints.internal.json;

import dev.tenon.endpoints.Event;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/** Keeps an event's data to its declared type where the event is itself written as JSON. */
final class EventSerializer extends ValueSerializer<Event> {
  @Override
  public void serialize(Event event, JsonGenerator out, SerializationContext context) {
    out.writeStartObject(event).writeName("data");
    context
        .findTypedValueSerializer(
            context.constructType(
                event.type().rawType() == Object.class
                    ? event.data().getClass()
                    : event.type().type()),
            /* cache= */ true)
        .serialize(event.data(), out, context);
    out.writeStringProperty("name", event.name())
        .writeStringProperty("id", event.id())
        .writeEndObject();
  }
}
