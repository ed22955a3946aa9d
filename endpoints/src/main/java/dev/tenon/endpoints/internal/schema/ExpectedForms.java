package dev.tenon.endpoints.internal.schema;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Says in words how a scalar is written, where its JSON type alone would not help. */
final class ExpectedForms {
  private static final String TIMESTAMP =
      "an ISO-8601 date and time with an offset, such as 2026-01-31T09:30:00Z";

  private ExpectedForms() {}

  /** Returns null if there is no more to say. */
  static @Nullable String of(Class<?> type, JsonType sentAs) {
    Class<?> boxed = Types.box(type);
    if (sentAs == JsonType.INTEGER) {
      return boxed == Byte.class || boxed == Short.class
          ? requireNonNull(TextParser.of(boxed)).expectation()
          : null;
    }
    if (sentAs == JsonType.ANY) {
      return type.getClassLoader() == null || JsonNode.class.isAssignableFrom(type)
          ? null
          : "a valid " + type.getSimpleName();
    }
    return sentAs == JsonType.STRING ? ofString(boxed) : null;
  }

  private static @Nullable String ofString(Class<?> type) {
    return switch (type.getName()) {
      case "java.lang.String", "[C" -> null;
      case "java.lang.Character" -> "one character";
      case "[B" -> "Base64 text";
      case "java.time.Instant",
          "java.time.OffsetDateTime",
          "java.time.ZonedDateTime",
          "java.util.Date",
          "java.util.Calendar" ->
          TIMESTAMP;
      case "java.time.OffsetTime" -> "an ISO-8601 time with an offset, such as 09:30:00Z";
      case "java.time.MonthDay" -> "an ISO-8601 month and day, such as --01-31";
      case "java.time.Duration" -> "an ISO-8601 duration, such as PT90S";
      case "java.time.Period" -> "an ISO-8601 period, such as P1M15D";
      case "java.time.ZoneId", "java.util.TimeZone" -> "a time zone, such as Europe/Paris";
      case "java.time.ZoneOffset" -> "an offset, such as +01:00";
      case "java.util.Currency" -> "an ISO-4217 currency code, such as EUR";
      default -> {
        TextParser parser = TextParser.of(type);
        yield parser != null ? parser.expectation() : "a valid " + type.getSimpleName();
      }
    };
  }
}
