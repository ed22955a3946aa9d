package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.internal.json.ExponentLimit;
import dev.tenon.internal.support.TextParser;
import java.math.BigDecimal;
import java.math.BigInteger;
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

  TextParser of(Class<?> type) {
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
      throw new IllegalArgumentException(
          "Text cannot be converted to "
              + type.getSimpleName()
              + ". Call convert("
              + type.getSimpleName()
              + ".class, ...) on Endpoints, or register it as a scoped service and annotate its own parameters.");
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
