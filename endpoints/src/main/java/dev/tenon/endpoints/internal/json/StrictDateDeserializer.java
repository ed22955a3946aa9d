package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tenon.internal.support.TextParser;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.JsonNodeFactory;

/** Reads dates strictly, yet by the patterns that people write. */
final class StrictDateDeserializer extends DelegatingDeserializer {
  private static final Set<Class<?>> TIMESTAMPS =
      Set.of(Instant.class, OffsetDateTime.class, ZonedDateTime.class, Date.class, Calendar.class);
  private static final Pattern NUMBER = Pattern.compile("\\s*[+-]?[\\d.]+\\s*");
  private static final Pattern QUOTED_OR_YEAR = Pattern.compile("'[^']*'|y");

  private final Class<?> type;
  private final boolean refusesNumbers;
  private final boolean refusesDigits;

  private StrictDateDeserializer(
      ValueDeserializer<?> standard, Class<?> type, boolean refusesNumbers, boolean refusesDigits) {
    super(standard);
    this.type = type;
    this.refusesNumbers = refusesNumbers;
    this.refusesDigits = refusesDigits;
  }

  static SimpleModule module() {
    return new SimpleModule("Dates")
        .setDeserializerModifier(
            new ValueDeserializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public ValueDeserializer<?> modifyDeserializer(
                  DeserializationConfig config,
                  BeanDescription.Supplier description,
                  ValueDeserializer<?> reader) {
                Class<?> type = description.getBeanClass();
                return (isJavaTime(type) || isTimestamp(type)) && JacksonHandlers.isStandard(reader)
                    ? new StrictDateDeserializer(
                        reader, type, /* refusesNumbers= */ false, /* refusesDigits= */ false)
                    : reader;
              }
            });
  }

  private static boolean isTimestamp(Class<?> type) {
    return TIMESTAMPS.stream().anyMatch(each -> each.isAssignableFrom(type));
  }

  private static boolean isJavaTime(Class<?> type) {
    return type.getPackageName().equals("java.time");
  }

  @Override
  protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
    return new StrictDateDeserializer(standard, type, refusesNumbers, refusesDigits);
  }

  @Override
  public ValueDeserializer<?> createContextual(
      DeserializationContext context, @Nullable BeanProperty property) {
    JsonFormat.Value format = findFormatOverrides(context, property, type);
    JavaType full = context.constructType(type);
    BeanProperty seen = property;
    if (format.hasPattern() && isJavaTime(type)) {
      seen =
          new BeanProperty.Bogus() {
            @Override
            public JsonFormat.Value findPropertyFormat(MapperConfig<?> config, Class<?> base) {
              return format.withPattern(withoutEra(format.getPattern()));
            }
          };
    }
    // A duration's pattern is its unit. A timestamp's is for text alone.
    boolean lacksUnit =
        !format.getShape().isNumeric()
            && (isTimestamp(type) || (type == Duration.class && !format.hasPattern()));
    boolean writesNumbers =
        !format.hasPattern()
            && context.isEnabled(
                type == Duration.class
                    ? DateTimeFeature.WRITE_DURATIONS_AS_TIMESTAMPS
                    : DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS);
    // Jackson would take "20250601" for a count of seconds since 1970.
    return new StrictDateDeserializer(
        context.handleSecondaryContextualization(_delegatee, seen, full),
        type,
        lacksUnit && !writesNumbers,
        lacksUnit
            && !format.hasPattern()
            && !context.isEnabled(DateTimeFeature.ALWAYS_ALLOW_STRINGIFIED_DATE_TIMESTAMPS));
  }

  /** Parsed strictly, {@code y} is a year of an era and needs one; {@code u} is the plain year. */
  private static String withoutEra(String pattern) {
    return pattern.replaceAll("'[^']*'", "").contains("G")
        ? pattern
        : QUOTED_OR_YEAR
            .matcher(pattern)
            .replaceAll(found -> found.group().equals("y") ? "u" : "$0");
  }

  @Override
  public Object deserialize(JsonParser parser, DeserializationContext context) {
    if (refusesNumbers && parser.currentToken().isNumeric()) {
      return context.reportInputMismatch(type, "A number has no unit");
    }
    if (refusesDigits && parser.hasToken(JsonToken.VALUE_STRING)) {
      String text = parser.getString();
      if (text.indexOf(':') < 0 && NUMBER.matcher(text).matches()) {
        return context.reportInputMismatch(type, "Not a date and time");
      }
    }
    // Jackson reads an empty array as null.
    boolean array = parser.hasToken(JsonToken.START_ARRAY);
    Object value = readWithSpaceOrT(parser, context);
    return array && value == null ? context.reportInputMismatch(type, "Not a date") : value;
  }

  // As it was sent first, since a pattern may well have the space.
  private Object readWithSpaceOrT(JsonParser parser, DeserializationContext context) {
    try {
      return super.deserialize(parser, context);
    } catch (DatabindException refused) {
      String text = parser.hasToken(JsonToken.VALUE_STRING) ? parser.getString() : "";
      String iso = TextParser.withT(text);
      if (iso.equals(text)) {
        throw refused;
      }
      try (JsonParser again =
          context.createParser(JsonNodeFactory.instance.stringNode(iso).toString())) {
        again.nextToken();
        return super.deserialize(again, context);
      }
    }
  }
}
