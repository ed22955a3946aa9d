package dev.tenon.guice.internal;

import com.google.inject.ConfigurationException;
import com.google.inject.TypeLiteral;
import com.google.inject.spi.Message;
import com.google.inject.spi.TypeConverterBinding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts a string constant to the type that a point asks for, as Guice does. */
final class ConstantConverter {
  private static final Map<Class<?>, Function<String, Object>> PARSERS =
      Map.of(
          Integer.class, Integer::valueOf,
          Long.class, Long::valueOf,
          Short.class, Short::valueOf,
          Byte.class, Byte::valueOf,
          Double.class, Double::valueOf,
          Float.class, Float::valueOf,
          Boolean.class, Boolean::valueOf,
          Character.class, ConstantConverter::character);

  private ConstantConverter() {}

  /** Returns null if nothing converts to that type. */
  static @Nullable Object convert(
      String text, TypeLiteral<?> type, Object source, List<TypeConverterBinding> custom) {
    Class<?> raw = type.getRawType();
    List<Function<String, ?>> converters = new ArrayList<>();
    Function<String, Object> builtIn = builtIn(raw);
    if (builtIn != null) {
      converters.add(builtIn);
    }
    for (TypeConverterBinding each : custom) {
      if (each.getTypeMatcher().matches(type)) {
        converters.add(value -> each.getTypeConverter().convert(value, type));
      }
    }
    if (converters.isEmpty()) {
      return null;
    }
    String what = "the constant bound at " + source + " to " + type;
    if (converters.size() > 1) {
      throw BindingLinker.error("Multiple converters can convert " + what + ".");
    }
    Object value;
    try {
      value = converters.get(0).apply(text);
    } catch (RuntimeException refused) {
      throw new ConfigurationException(
          List.of(new Message("Error converting " + what + ": " + refused, refused)));
    }
    if (!raw.isInstance(value)) {
      throw BindingLinker.error("Converting " + what + " gave null or another type.");
    }
    return value;
  }

  private static @Nullable Function<String, Object> builtIn(Class<?> type) {
    if (type.isEnum()) {
      return name ->
          Arrays.stream(type.getEnumConstants())
              .filter(constant -> ((Enum<?>) constant).name().equals(name))
              .findFirst()
              .orElseThrow(() -> new IllegalArgumentException("No such constant"));
    }
    return type == Class.class ? ConstantConverter::load : PARSERS.get(type);
  }

  private static Object character(String text) {
    if (text.trim().length() != 1) {
      throw new IllegalArgumentException("Length != 1.");
    }
    return text.trim().charAt(0);
  }

  private static Object load(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException("No such class", e);
    }
  }
}
