package dev.tenon.endpoints.internal.json;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.deser.jdk.NumberDeserializers;
import tools.jackson.databind.module.SimpleModule;

/**
 * Bounds the exponent of a number in a body. A few bytes such as {@code 1e-99999999} would overflow
 * a constraint's arithmetic, or keep the application's busy for minutes.
 */
public final class ExponentLimit {
  public static final String EXPECTATION = "a number with an exponent from -999 to 999";

  private static final int MAX_DIGITS = 3;

  private ExponentLimit() {}

  /** Covers the numbers that are sent as strings: quoted decimals, and map keys. */
  static SimpleModule module() {
    return new SimpleModule("Exponents")
        .addDeserializer(
            BigDecimal.class,
            new NumberDeserializers.BigDecimalDeserializer() {
              @Override
              public @Nullable BigDecimal deserialize(
                  JsonParser parser, DeserializationContext context) {
                checkString(parser, BigDecimal.class, context);
                return super.deserialize(parser, context);
              }
            })
        .addKeyDeserializer(
            BigDecimal.class,
            new KeyDeserializer() {
              @Override
              public Object deserializeKey(String key, DeserializationContext context) {
                try {
                  context.streamReadConstraints().validateFPLength(key.length());
                  if (!isTooLarge(key)) {
                    return new BigDecimal(key);
                  }
                } catch (NumberFormatException | StreamConstraintsException invalid) {
                  // Reported below.
                }
                return context.handleWeirdKey(BigDecimal.class, key, "Not a decimal number");
              }
            });
  }

  static void checkString(JsonParser parser, Class<?> type, DeserializationContext context) {
    if (parser.hasToken(JsonToken.VALUE_STRING) && isTooLarge(parser.getString())) {
      context.reportInputMismatch(type, "The exponent is too large");
    }
  }

  /** Whether the text of one number has too large an exponent. */
  public static boolean isTooLarge(String number) {
    int marker = Math.max(number.lastIndexOf('e'), number.lastIndexOf('E'));
    return marker >= 0 && isTooLarge(number, marker + 1);
  }

  /** Whether any number in a document has. Checking the text covers each type that may read one. */
  public static boolean anyTooLarge(String json) {
    boolean inString = false;
    for (int at = 0; at < json.length(); ) {
      char next = json.charAt(at++);
      if (next == '"') {
        inString = !inString;
      } else if (inString) {
        at += next == '\\' ? 1 : 0;
      } else if ((next == 'e' || next == 'E') && isTooLarge(json, at)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isTooLarge(String text, int start) {
    int at =
        start < text.length() && (text.charAt(start) == '+' || text.charAt(start) == '-')
            ? start + 1
            : start;
    int digits = 0;
    for (; at < text.length() && Character.isDigit(text.charAt(at)); at++) {
      digits += digits > 0 || Character.digit(text.charAt(at), 10) > 0 ? 1 : 0;
    }
    return digits > MAX_DIGITS;
  }
}
