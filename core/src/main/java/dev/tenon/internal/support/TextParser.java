package dev.tenon.internal.support;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one type from text, for settings and request values alike.
 *
 * @param parse throws any unchecked exception for text that it cannot read; the message may hold
 *     that text
 * @param code names the error for programs, as a 422 does
 * @param expectation what the text must be, for messages
 */
public record TextParser(Function<String, ?> parse, String code, String expectation) {
  private static final Pattern UUID_FORM =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern SHORT_DURATION = Pattern.compile("(-?\\d+) *(ns|us|ms|s|m|h|d)");
  private static final Pattern SPACE_BEFORE_TIME =
      Pattern.compile("(?<=\\d-\\d\\d-\\d\\d) (?=\\d\\d:)");
  private static final Pattern ZERO_FRACTION = Pattern.compile("([+-]?\\d++)\\.0++");
  private static final String WITH_OFFSET =
      "an ISO-8601 date and time with an offset, such as 2026-01-31T09:30:00Z (in a URL, write + as %2B)";

  /**
   * Returns the parser of a class of the JDK, or null if there is none. All but strings are
   * stripped first.
   */
  public static @Nullable TextParser of(Class<?> type) {
    return switch (Types.box(type).getName()) {
      case "java.lang.String" -> new TextParser(text -> text, "string_type", "text");
      case "java.lang.Boolean" ->
          stripped(
              TextParser::parseBoolean,
              "bool_parsing",
              "a valid boolean: true, 1, on, yes, or false, 0, off, no");
      case "java.lang.Byte" -> integer(Byte::valueOf, Byte.MIN_VALUE, Byte.MAX_VALUE);
      case "java.lang.Short" -> integer(Short::valueOf, Short.MIN_VALUE, Short.MAX_VALUE);
      case "java.lang.Integer" -> integer(Integer::valueOf, Integer.MIN_VALUE, Integer.MAX_VALUE);
      case "java.lang.Long" -> integer(Long::valueOf, Long.MIN_VALUE, Long.MAX_VALUE);
      case "java.math.BigInteger" ->
          stripped(
              text -> new BigInteger(withoutZeroFraction(text)), "int_parsing", "a valid integer");
      case "java.math.BigDecimal" ->
          stripped(BigDecimal::new, "decimal_parsing", "a valid decimal number");
      case "java.lang.Float" ->
          floating(text -> Math.copySign(new BigDecimal(text).floatValue(), signOf(text)));
      case "java.lang.Double" ->
          floating(text -> Math.copySign(new BigDecimal(text).doubleValue(), signOf(text)));
      case "java.util.UUID" -> stripped(TextParser::parseUuid, "uuid_parsing", "a valid UUID");
      case "java.net.URI" -> stripped(URI::create, "url_parsing", "a valid URI");
      case "java.nio.file.Path" -> stripped(Path::of, "path_type", "a valid path");
      case "java.time.LocalDate" ->
          stripped(LocalDate::parse, "date_parsing", "an ISO-8601 date, such as 2026-01-31");
      case "java.time.YearMonth" ->
          stripped(YearMonth::parse, "date_parsing", "an ISO-8601 month, such as 2026-01");
      case "java.time.LocalTime" ->
          stripped(LocalTime::parse, "time_parsing", "an ISO-8601 time, such as 09:30");
      case "java.time.LocalDateTime" ->
          stripped(
              text -> LocalDateTime.parse(withT(text)),
              "datetime_parsing",
              "an ISO-8601 date and time without an offset, such as 2026-01-31T09:30");
      case "java.time.Instant" ->
          stripped(
              text -> OffsetDateTime.parse(withT(text)).toInstant(),
              "datetime_parsing",
              WITH_OFFSET);
      case "java.time.OffsetDateTime" ->
          stripped(text -> OffsetDateTime.parse(withT(text)), "datetime_parsing", WITH_OFFSET);
      case "java.time.ZonedDateTime" ->
          stripped(text -> ZonedDateTime.parse(withT(text)), "datetime_parsing", WITH_OFFSET);
      case "java.time.Duration" ->
          stripped(
              TextParser::parseDuration,
              "time_delta_parsing",
              "an ISO-8601 duration, such as PT90S, or a whole number with ns, us, ms, s, m, h or d");
      default -> null;
    };
  }

  /** Reads an enum by these names; in another letter case too, where that is unambiguous. */
  public static TextParser ofEnum(Map<String, Object> constants) {
    return stripped(
        text -> {
          Object exact = constants.get(text);
          if (exact != null) {
            return exact;
          }
          List<String> alike = constants.keySet().stream().filter(text::equalsIgnoreCase).toList();
          check(alike.size() == 1);
          return constants.get(alike.get(0));
        },
        "enum",
        "one of " + String.join(", ", constants.keySet()));
  }

  private static TextParser stripped(Function<String, ?> parse, String code, String expectation) {
    return new TextParser(text -> parse.apply(text.strip()), code, expectation);
  }

  private static TextParser integer(Function<String, ?> parse, long min, long max) {
    return stripped(
        text -> parse.apply(withoutZeroFraction(text)),
        "int_parsing",
        "a valid integer from " + min + " to " + max);
  }

  private static String withoutZeroFraction(String number) {
    return number.indexOf('.') >= 0 && ZERO_FRACTION.matcher(number).matches()
        ? number.substring(0, number.indexOf('.'))
        : number;
  }

  /** Returns a date and time with ISO 8601's {@code T}, where RFC 3339 allows a space. */
  public static String withT(String dateTime) {
    return dateTime.indexOf(' ') < 0
        ? dateTime
        : SPACE_BEFORE_TIME.matcher(dateTime).replaceFirst("T");
  }

  // By way of BigDecimal, since Double.valueOf also takes NaN, hexadecimal and a suffix such as d.
  private static TextParser floating(Function<String, Number> parse) {
    return stripped(
        text -> {
          Number number = parse.apply(text);
          check(Double.isFinite(number.doubleValue()));
          return number;
        },
        "float_parsing",
        "a valid, finite number");
  }

  private static float signOf(String number) {
    return number.startsWith("-") ? -1 : 1;
  }

  private static Boolean parseBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "1", "on", "yes", "t", "y" -> true;
      case "false", "0", "off", "no", "f", "n" -> false;
      default -> throw new IllegalArgumentException();
    };
  }

  private static UUID parseUuid(String text) {
    check(UUID_FORM.matcher(text).matches());
    return UUID.fromString(text);
  }

  private static Duration parseDuration(String text) {
    Matcher parts = SHORT_DURATION.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Duration.parse(text);
    }
    ChronoUnit unit =
        switch (parts.group(2)) {
          case "ns" -> ChronoUnit.NANOS;
          case "us" -> ChronoUnit.MICROS;
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> ChronoUnit.DAYS;
        };
    return Duration.of(Long.parseLong(parts.group(1)), unit);
  }

  private static void check(boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
  }
}
