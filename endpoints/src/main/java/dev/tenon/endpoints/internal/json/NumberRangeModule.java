package dev.tenon.endpoints.internal.json;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.jdk.NumberDeserializers;
import tools.jackson.databind.module.SimpleModule;

/**
 * Refuses numbers that do not fit. Left to itself, Jackson reads 200 as the byte -56, and 1e999 as
 * infinity.
 */
final class NumberRangeModule {
  private NumberRangeModule() {}

  static SimpleModule module() {
    SimpleModule module = new SimpleModule();
    add(module, Byte.class, byte.class, BigDecimal::byteValueExact);
    add(module, Float.class, float.class, BigDecimal::floatValue);
    add(module, Double.class, double.class, BigDecimal::doubleValue);
    module.addDeserializer(Number.class, new UntypedNumberDeserializer());
    return module;
  }

  private static <T extends Number> void add(
      SimpleModule module, Class<T> box, Class<T> primitive, Function<BigDecimal, T> narrow) {
    module
        .addDeserializer(box, new RangeCheckedDeserializer<>(box, narrow))
        .addDeserializer(primitive, new RangeCheckedDeserializer<>(primitive, narrow));
    addArray(module, primitive.arrayType());
    module.addKeyDeserializer(
        box,
        new KeyDeserializer() {
          @Override
          public Object deserializeKey(String key, DeserializationContext context) {
            if (ExponentLimit.isTooLarge(key)) {
              return context.handleWeirdKey(box, key, "The exponent is too large");
            }
            try (JsonParser parser = context.createParser(key)) {
              return requireNonNull(context.readValue(parser, primitive));
            }
          }
        });
  }

  private static <A> void addArray(SimpleModule module, Class<A> type) {
    module.addDeserializer(
        type,
        new ValueDeserializer<A>() {
          @Override
          public A deserialize(JsonParser parser, DeserializationContext context) {
            if (type == byte[].class && parser.hasToken(JsonToken.VALUE_STRING)) {
              return type.cast(parser.getBinaryValue(context.getBase64Variant()));
            }
            if (!parser.isExpectedStartArrayToken()) {
              return context.reportInputMismatch(type, "Not an array");
            }
            List<Object> elements = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
              elements.add(context.readValue(parser, type.componentType()));
            }
            Object array = Array.newInstance(type.componentType(), elements.size());
            for (int i = 0; i < elements.size(); i++) {
              Array.set(array, i, elements.get(i));
            }
            return type.cast(array);
          }
        });
  }

  /** A decimal of no declared type is a {@code Double}, unless that would change its digits. */
  private static final class UntypedNumberDeserializer extends ValueDeserializer<Number> {
    @Override
    public @Nullable Number deserialize(JsonParser parser, DeserializationContext context) {
      ExponentLimit.checkString(parser, Number.class, context);
      if (!parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)
          || context.isEnabled(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)) {
        return (Number)
            NumberDeserializers.NumberDeserializer.instance.deserialize(parser, context);
      }
      String text = parser.getString();
      BigDecimal exact = new BigDecimal(text);
      double near = Double.parseDouble(text);
      // Programs print doubles with up to 17 digits, and not always with the fewest.
      if (Double.isFinite(near)
          && (BigDecimal.valueOf(near).compareTo(exact) == 0
              || (exact.precision() <= 17
                  && new BigDecimal(near).round(new MathContext(exact.precision())).compareTo(exact)
                      == 0))) {
        return near;
      }
      return exact;
    }
  }

  private static final class RangeCheckedDeserializer<T extends Number>
      extends ValueDeserializer<T> {
    private final Class<T> type;
    private final Function<BigDecimal, T> narrow;

    RangeCheckedDeserializer(Class<T> type, Function<BigDecimal, T> narrow) {
      this.type = type;
      this.narrow = narrow;
    }

    @Override
    public T deserialize(JsonParser parser, DeserializationContext context) {
      BigDecimal exact = context.readValue(parser, BigDecimal.class);
      try {
        T value = exact == null ? null : narrow.apply(exact);
        if (value != null && Double.isFinite(value.doubleValue())) {
          return value;
        }
      } catch (ArithmeticException outOfRange) {
        return context.reportInputMismatch(type, "Out of range");
      }
      return context.reportInputMismatch(type, "Not a finite number");
    }

    @Override
    public @Nullable Object getNullValue(DeserializationContext context) {
      return type.isPrimitive() ? context.reportInputMismatch(type, "Null") : null;
    }
  }
}
