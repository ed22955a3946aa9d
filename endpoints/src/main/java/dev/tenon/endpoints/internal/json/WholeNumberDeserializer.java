package dev.tenon.endpoints.internal.json;

import dev.tenon.internal.support.Types;
import java.math.BigInteger;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.ext.jdk8.OptionalIntDeserializer;
import tools.jackson.databind.ext.jdk8.OptionalLongDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.ArrayType;

/**
 * Reads {@code 2.0} and {@code 1e3} as integers, where Jackson would either refuse them or round
 * {@code 2.5} too.
 */
final class WholeNumberDeserializer extends DelegatingDeserializer {
  private static final Set<Class<?>> INTEGERS =
      Set.of(
          Short.class,
          Integer.class,
          Long.class,
          BigInteger.class,
          AtomicInteger.class,
          AtomicLong.class,
          short[].class,
          int[].class,
          long[].class);

  private WholeNumberDeserializer(ValueDeserializer<?> standard) {
    super(standard);
  }

  static SimpleModule module() {
    // Jackson shows its readers of the two optionals to no modifier.
    return new SimpleModule("WholeNumbers")
        .addDeserializer(OptionalInt.class, ofOptional(new OptionalIntDeserializer()))
        .addDeserializer(OptionalLong.class, ofOptional(new OptionalLongDeserializer()))
        .setDeserializerModifier(
            new ValueDeserializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public ValueDeserializer<?> modifyDeserializer(
                  DeserializationConfig config,
                  BeanDescription.Supplier description,
                  ValueDeserializer<?> reader) {
                return wrap(description.getBeanClass(), reader);
              }

              @Override
              public ValueDeserializer<?> modifyArrayDeserializer(
                  DeserializationConfig config,
                  ArrayType type,
                  BeanDescription.Supplier description,
                  ValueDeserializer<?> reader) {
                return wrap(type.getRawClass(), reader);
              }
            });
  }

  @SuppressWarnings("unchecked") // It returns what the standard reader does.
  private static <T> ValueDeserializer<T> ofOptional(ValueDeserializer<T> standard) {
    return (ValueDeserializer<T>) new WholeNumberDeserializer(standard);
  }

  private static ValueDeserializer<?> wrap(Class<?> type, ValueDeserializer<?> reader) {
    return INTEGERS.contains(Types.box(type)) && JacksonHandlers.isStandard(reader)
        ? new WholeNumberDeserializer(reader)
        : reader;
  }

  @Override
  protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
    return new WholeNumberDeserializer(standard);
  }

  @Override
  public Object deserialize(JsonParser parser, DeserializationContext context) {
    return _delegatee.deserialize(
        parser.hasToken(JsonToken.VALUE_NUMBER_INT) ? parser : new WholeNumberParser(parser),
        context);
  }

  /** Shows a decimal without a fraction as an integer. */
  private static final class WholeNumberParser extends JsonParserDelegate {
    WholeNumberParser(JsonParser parser) {
      super(parser);
    }

    private boolean isWhole() {
      return delegate.hasToken(JsonToken.VALUE_NUMBER_FLOAT)
          && delegate.getDecimalValue().stripTrailingZeros().scale() <= 0;
    }

    @Override
    public JsonToken currentToken() {
      return isWhole() ? JsonToken.VALUE_NUMBER_INT : delegate.currentToken();
    }

    @Override
    public int currentTokenId() {
      return isWhole() ? JsonToken.VALUE_NUMBER_INT.id() : delegate.currentTokenId();
    }

    @Override
    public JsonToken nextToken() {
      delegate.nextToken();
      return currentToken();
    }

    @Override
    public boolean hasToken(JsonToken token) {
      return currentToken() == token;
    }

    @Override
    public boolean isExpectedNumberIntToken() {
      return hasToken(JsonToken.VALUE_NUMBER_INT);
    }

    @Override
    public short getShortValue() {
      return isWhole() ? delegate.getDecimalValue().shortValueExact() : delegate.getShortValue();
    }

    @Override
    public int getIntValue() {
      return isWhole() ? delegate.getDecimalValue().intValueExact() : delegate.getIntValue();
    }

    @Override
    public long getLongValue() {
      return isWhole() ? delegate.getDecimalValue().longValueExact() : delegate.getLongValue();
    }

    @Override
    public BigInteger getBigIntegerValue() {
      return isWhole()
          ? delegate.getDecimalValue().toBigIntegerExact()
          : delegate.getBigIntegerValue();
    }
  }
}
