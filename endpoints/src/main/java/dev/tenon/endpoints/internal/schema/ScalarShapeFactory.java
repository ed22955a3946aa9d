package dev.tenon.endpoints.internal.schema;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tenon.endpoints.internal.json.JacksonHandlers;
import dev.tenon.endpoints.internal.schema.ScalarShape.Form;
import dev.tenon.internal.support.Types;
import java.io.StringWriter;
import java.lang.reflect.Array;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;

/** Works out the form of a value that has no parts, from what its writer reports and writes. */
final class ScalarShapeFactory {
  private static final Map<Class<?>, String> FORMATS =
      Map.of(
          UUID.class,
          "uuid",
          LocalDate.class,
          "date",
          Instant.class,
          "date-time",
          OffsetDateTime.class,
          "date-time",
          Date.class,
          "date-time",
          Duration.class,
          "duration",
          URI.class,
          "uri-reference");

  private static final Map<Class<?>, String> INTEGER_FORMATS =
      Map.of(Integer.class, "int32", Long.class, "int64");

  /** As timestamps these are reported as whole numbers, but written with a fraction of a second. */
  private static final Set<Class<?>> WITH_FRACTION =
      Set.of(Instant.class, Duration.class, OffsetDateTime.class, ZonedDateTime.class);

  private ScalarShapeFactory() {}

  static Form formOf(
      Class<?> raw,
      JsonType reported,
      ValueSerializer<Object> writer,
      JsonFormat.Value format,
      JsonMapper mapper) {
    if (raw.isEnum() && raw.getEnumConstants().length > 0) {
      List<JsonNode> choices =
          Arrays.stream(raw.getEnumConstants())
              .map(constant -> written(constant, writer, mapper))
              .distinct()
              .toList();
      return new Form(typeOfAll(choices), null, null, choices);
    }
    if (raw == byte[].class || raw == char[].class) {
      if (!written(Array.newInstance(raw.componentType(), 1), writer, mapper).isString()) {
        return Form.of(JsonType.ARRAY);
      }
      return Form.of(JsonType.STRING, raw == byte[].class ? "byte" : null);
    }
    if (reported == JsonType.INTEGER) {
      return WITH_FRACTION.contains(raw)
          ? Form.of(JsonType.NUMBER)
          : Form.of(JsonType.INTEGER, INTEGER_FORMATS.get(Types.box(raw)));
    }
    if (reported != JsonType.STRING) {
      return Form.of(reported);
    }
    String pattern = format.hasPattern() ? format.getPattern() : null;
    boolean iso =
        pattern == null || (raw == LocalDate.class && pattern.matches("(yyyy|uuuu)-MM-dd"));
    return new Form(
        JsonType.STRING,
        iso && JacksonHandlers.isStandard(writer) ? FORMATS.get(raw) : null,
        pattern,
        List.of());
  }

  private static JsonType typeOfAll(List<JsonNode> choices) {
    if (choices.stream().allMatch(JsonNode::isString)) {
      return JsonType.STRING;
    }
    return choices.stream().allMatch(JsonNode::isIntegralNumber) ? JsonType.INTEGER : JsonType.ANY;
  }

  private static JsonNode written(Object value, ValueSerializer<Object> writer, JsonMapper mapper) {
    StringWriter json = new StringWriter();
    try (JsonGenerator out = mapper.createGenerator(json)) {
      writer.serialize(value, out, (SerializationContext) out.objectWriteContext());
    }
    return mapper.readTree(json.toString());
  }
}
