package dev.tenon.endpoints.internal.values;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one type from text.
 *
 * @param parse throws any unchecked exception for text that it cannot read
 * @param code the type of the problem that is then reported
 */
public record Converter(Function<String, ?> parse, String code, String expectation) {
  private static final int MAX_DIGITS = 1_000;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,3})?");
  private static final Pattern UUID_FORM =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final String OFFSET =
      "an ISO-8601 date and time with an offset, such as 2026-01-31T09:30:00Z (in a URL, write + as %2B)";

  private static final Map<Class<?>, Converter> BUILT_IN =
      Map.ofEntries(
          Map.entry(String.class, new Converter(text -> text, "string_type", "text")),
          integer(Byte.class, Byte::valueOf, Byte.MIN_VALUE, Byte.MAX_VALUE),
          integer(Short.class, Short::valueOf, Short.MIN_VALUE, Short.MAX_VALUE),
          integer(Integer.class, Integer::valueOf, Integer.MIN_VALUE, Integer.MAX_VALUE),
          integer(Long.class, Long::valueOf, Long.MIN_VALUE, Long.MAX_VALUE),
          trimmed(
              BigInteger.class,
              text -> new BigInteger(matching(DECIMAL, text)),
              "int_parsing",
              "a valid integer"),
          trimmed(
              BigDecimal.class,
              text -> new BigDecimal(matching(DECIMAL, text)),
              "decimal_parsing",
              "a valid decimal number"),
          trimmed(
              Float.class,
              text -> finite(Float.valueOf(matching(DECIMAL, text))),
              "float_parsing",
              "a valid, finite number"),
          trimmed(
              Double.class,
              text -> finite(Double.valueOf(matching(DECIMAL, text))),
              "float_parsing",
              "a valid, finite number"),
          trimmed(
              Boolean.class,
              Converter::truth,
              "bool_parsing",
              "a valid boolean: true, 1, on, yes, or false, 0, off, no"),
          trimmed(
              UUID.class,
              text -> UUID.fromString(matching(UUID_FORM, text)),
              "uuid_parsing",
              "a valid UUID"),
          trimmed(
              LocalDate.class,
              LocalDate::parse,
              "date_parsing",
              "an ISO-8601 date, such as 2026-01-31"),
          trimmed(
              YearMonth.class,
              YearMonth::parse,
              "date_parsing",
              "an ISO-8601 month, such as 2026-01"),
          trimmed(
              LocalTime.class, LocalTime::parse, "time_parsing", "an ISO-8601 time, such as 09:30"),
          trimmed(
              LocalDateTime.class,
              LocalDateTime::parse,
              "datetime_parsing",
              "an ISO-8601 date and time without an offset, such as 2026-01-31T09:30"),
          trimmed(
              Instant.class,
              text -> OffsetDateTime.parse(text).toInstant(),
              "datetime_parsing",
              OFFSET),
          trimmed(OffsetDateTime.class, OffsetDateTime::parse, "datetime_parsing", OFFSET),
          trimmed(ZonedDateTime.class, ZonedDateTime::parse, "datetime_parsing", OFFSET),
          trimmed(
              Duration.class,
              Duration::parse,
              "time_delta_parsing",
              "an ISO-8601 duration, such as PT90S"));

  /** Whether the application supplied it. */
  public boolean isCustom() {
    return code.equals("value_error");
  }

  public static @Nullable Converter builtIn(Class<?> type) {
    return BUILT_IN.get(type);
  }

  /**
   * Reads an enum by the names that JSON gives it; in another letter case too, where that is
   * unambiguous.
   */
  static Converter ofEnum(Map<String, Object> constants) {
    return new Converter(
        text -> {
          Object exact = constants.get(text.strip());
          if (exact != null) {
            return exact;
          }
          List<String> alike =
              constants.keySet().stream().filter(text.strip()::equalsIgnoreCase).toList();
          check(alike.size() == 1);
          return constants.get(alike.get(0));
        },
        "enum",
        "one of " + String.join(", ", constants.keySet()));
  }

  private static Map.Entry<Class<?>, Converter> integer(
      Class<?> type, Function<String, ?> parse, long min, long max) {
    return trimmed(type, parse, "int_parsing", "a valid integer from " + min + " to " + max);
  }

  private static Map.Entry<Class<?>, Converter> trimmed(
      Class<?> type, Function<String, ?> parse, String code, String expectation) {
    return Map.entry(type, new Converter(text -> parse.apply(text.strip()), code, expectation));
  }

  private static String matching(Pattern form, String text) {
    check(text.length() <= MAX_DIGITS && form.matcher(text).matches());
    return text;
  }

  private static Number finite(Number number) {
    check(Double.isFinite(number.doubleValue()));
    return number;
  }

  private static Boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "1", "on", "yes", "t", "y" -> true;
      case "false", "0", "off", "no", "f", "n" -> false;
      default -> throw new IllegalArgumentException();
    };
  }

  private static void check(boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
  }
}
