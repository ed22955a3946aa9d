package dev.tenon.endpoints.internal.binding;

import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;

import dev.tenon.endpoints.internal.json.ExponentLimit;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tools.jackson.databind.json.JsonMapper;

/**
 * Finds the parser for the text of a request value: the application's, an enum's, or a built-in
 * one.
 */
public final class RequestParsers {
  private static final String CUSTOM_CODE = "value_error";
  private static final int MAX_DIGITS = 1_000;

  private final JsonMapper mapper;
  private final Map<Class<?>, Function<String, ?>> converters;

  RequestParsers(JsonMapper mapper, Map<Class<?>, Function<String, ?>> converters) {
    this.mapper = mapper;
    this.converters = converters;
  }

  /** Whether the application supplied it. */
  public static boolean isCustom(TextParser parser) {
    return parser.code().equals(CUSTOM_CODE);
  }

  /** Whether the application or Tenon reads this type from plain text. */
  boolean converts(Class<?> type) {
    return converters.containsKey(type)
        || type.isEnum()
        || TextParser.of(type) != null
        || KotlinValueClass.of(type) != null;
  }

  /** The parser of a point's value, or of each element. */
  TextParser of(DeclaredType declared, RequestPart in) {
    KotlinValueClass erased = declared.valueClass();
    if (erased != null && declared.isCollection()) {
      throw new IllegalArgumentException(
          "A value class cannot hold a collection of request values. Declare the collection itself.");
    }
    TextParser parser = of(erased != null ? erased.type() : declared.element());
    if (erased != null) {
      return new TextParser(
          parser.parse().andThen(erased::unbox), parser.code(), parser.expectation());
    }
    return in == RequestPart.HEADER && !isCustom(parser)
        ? withHttpDates(parser, declared.element())
        : parser;
  }

  /**
   * Lets the parser of a timestamp read HTTP dates too. Returns that of any other type as it is.
   */
  private static TextParser withHttpDates(TextParser iso, Class<?> type) {
    if (type != Instant.class && type != OffsetDateTime.class && type != ZonedDateTime.class) {
      return iso;
    }
    return new TextParser(
        text ->
            iso.parse()
                .apply(
                    Character.isLetter(text.charAt(0))
                        ? OffsetDateTime.parse(text, RFC_1123_DATE_TIME).toString()
                        : text),
        iso.code(),
        "an HTTP date, such as Sat, 31 Jan 2026 09:30:00 GMT, or an ISO-8601 date and time with an offset");
  }

  /** The class whose schema describes the text of such a value. */
  Class<?> shownAs(DeclaredType declared) {
    KotlinValueClass erased = declared.valueClass();
    return shownAs(erased != null ? erased.type() : declared.element());
  }

  private Class<?> shownAs(Class<?> type) {
    if (converters.containsKey(type)) {
      return String.class;
    }
    KotlinValueClass valueClass = KotlinValueClass.of(type);
    return valueClass != null ? shownAs(Types.box(valueClass.underlying())) : type;
  }

  private TextParser ofValueClass(KotlinValueClass valueClass) {
    Class<?> type = valueClass.type();
    Function<String, ?> parse =
        switch (type.getName()) {
          case "kotlin.UInt" -> text -> Integer.parseUnsignedInt(text.strip());
          case "kotlin.ULong" -> text -> Long.parseUnsignedLong(text.strip());
          default -> {
            // The underlying value of such a class is not what a client would send.
            if (type.getName().startsWith("kotlin.")
                || Modifier.isPrivate(valueClass.constructor().getModifiers())) {
              throw notConvertible(type);
            }
            yield of(Types.box(valueClass.underlying())).parse();
          }
        };
    return new TextParser(
        parse.andThen(valueClass::construct).andThen(valueClass::box),
        CUSTOM_CODE,
        "a valid " + type.getSimpleName());
  }

  static IllegalArgumentException notConvertible(Class<?> type) {
    return new IllegalArgumentException(
        "Text cannot be converted to "
            + type.getSimpleName()
            + ". Call convert("
            + type.getSimpleName()
            + ".class, ...) on Endpoints, or register it as a scoped service and annotate its own parameters.");
  }

  private TextParser of(Class<?> type) {
    Function<String, ?> own = converters.get(type);
    if (own != null) {
      return new TextParser(own, CUSTOM_CODE, "a valid " + type.getSimpleName());
    }
    if (type.isEnum()) {
      Map<String, Object> constants = new LinkedHashMap<>();
      for (Object constant : type.getEnumConstants()) {
        constants.put(mapper.valueToTree(constant).asString(), constant);
      }
      return TextParser.ofEnum(constants);
    }
    TextParser builtIn = TextParser.of(type);
    if (builtIn == null) {
      KotlinValueClass valueClass = KotlinValueClass.of(type);
      if (valueClass == null) {
        throw notConvertible(type);
      }
      return ofValueClass(valueClass);
    }
    return List.of(BigInteger.class, BigDecimal.class, Float.class, Double.class).contains(type)
        ? bounded(builtIn)
        : builtIn;
  }

  /** A client could otherwise send a number that takes minutes to read or to use. */
  private static TextParser bounded(TextParser parser) {
    return new TextParser(
        text -> {
          if (text.strip().length() > MAX_DIGITS || ExponentLimit.isTooLarge(text)) {
            throw new IllegalArgumentException();
          }
          return parser.parse().apply(text);
        },
        parser.code(),
        parser.expectation());
  }
}
