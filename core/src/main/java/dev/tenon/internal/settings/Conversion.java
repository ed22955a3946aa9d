package dev.tenon.internal.settings;

import dev.tenon.internal.support.Types;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a setting's text becomes one type.
 *
 * @param expected what the text must be, for messages
 * @param parser throws on bad text, with a message that may hold the text
 */
record Conversion(String expected, Function<String, Object> parser) {
  private static final Pattern SHORT_DURATION = Pattern.compile("(-?\\d+) *(ns|us|ms|s|m|h|d)");

  /** Null for a type that no setting can have. */
  static @Nullable Conversion to(Type type) {
    if (type == String.class) {
      return new Conversion("text", text -> text);
    }
    Type ofSet = Types.unwrap(type, Set.class);
    Type element = ofSet != null ? ofSet : Types.unwrap(type, List.class);
    Conversion single = single(Types.box(Types.raw(element != null ? element : type)));
    if (single == null) {
      return null;
    }
    if (element == null) {
      return new Conversion(single.expected, text -> single.parser.apply(text.strip()));
    }
    return new Conversion(
        "a list with commas, each item " + single.expected,
        text -> {
          List<Object> items =
              Arrays.stream(text.split(",", -1))
                  .map(String::strip)
                  .filter(item -> !item.isEmpty())
                  .map(single.parser)
                  .toList();
          return ofSet == null ? items : Collections.unmodifiableSet(new LinkedHashSet<>(items));
        });
  }

  private static @Nullable Conversion single(Class<?> type) {
    if (type.isEnum()) {
      List<String> names =
          Arrays.stream(type.getEnumConstants()).map(value -> ((Enum<?>) value).name()).toList();
      return new Conversion(
          "one of " + String.join(", ", names), text -> type.getEnumConstants()[find(names, text)]);
    }
    return switch (type.getName()) {
      case "java.lang.String" -> new Conversion("text", text -> text);
      case "java.lang.Boolean" ->
          new Conversion("true or false", text -> find(List.of("false", "true"), text) == 1);
      case "java.lang.Byte" -> whole(Byte.MIN_VALUE, Byte.MAX_VALUE, Byte::valueOf);
      case "java.lang.Short" -> whole(Short.MIN_VALUE, Short.MAX_VALUE, Short::valueOf);
      case "java.lang.Integer" -> whole(Integer.MIN_VALUE, Integer.MAX_VALUE, Integer::valueOf);
      case "java.lang.Long" -> whole(Long.MIN_VALUE, Long.MAX_VALUE, Long::valueOf);
      case "java.math.BigInteger" -> new Conversion("a whole number", BigInteger::new);
      case "java.math.BigDecimal" -> new Conversion("a number", BigDecimal::new);
      case "java.lang.Float" ->
          new Conversion("a number", text -> finite(new BigDecimal(text).floatValue()));
      case "java.lang.Double" ->
          new Conversion("a number", text -> finite(new BigDecimal(text).doubleValue()));
      case "java.time.Duration" ->
          new Conversion(
              "a duration: a whole number with ns, us, ms, s, m, h or d, or the ISO 8601 form",
              Conversion::duration);
      case "java.net.URI" -> new Conversion("a URI", URI::create);
      case "java.nio.file.Path" -> new Conversion("a path", Path::of);
      default -> null;
    };
  }

  private static Conversion whole(long min, long max, Function<String, Object> parser) {
    return new Conversion("a whole number from " + min + " to " + max, parser);
  }

  private static Object finite(Number number) {
    if (Double.isInfinite(number.doubleValue())) {
      throw new IllegalArgumentException();
    }
    return number;
  }

  /** The index of the name that is this text, or of the only one that is in another letter case. */
  private static int find(List<String> names, String text) {
    List<String> matches =
        names.contains(text)
            ? List.of(text)
            : names.stream().filter(text::equalsIgnoreCase).toList();
    if (matches.size() != 1) {
      throw new IllegalArgumentException();
    }
    return names.indexOf(matches.get(0));
  }

  private static Duration duration(String text) {
    Matcher parts = SHORT_DURATION.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Duration.parse(text);
    }
    return Duration.of(
        Long.parseLong(parts.group(1)),
        switch (parts.group(2)) {
          case "ns" -> ChronoUnit.NANOS;
          case "us" -> ChronoUnit.MICROS;
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> ChronoUnit.DAYS;
        });
  }
}
