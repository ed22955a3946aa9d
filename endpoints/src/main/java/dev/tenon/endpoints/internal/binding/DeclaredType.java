package dev.tenon.endpoints.internal.binding;

import dev.tenon.Key;
import dev.tenon.internal.support.Types;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A declared type, taken apart: {@code Optional<List<Integer>>} is an optional collection of {@code
 * Integer}.
 */
public record DeclaredType(boolean optional, Type type) {
  public static DeclaredType of(Type type) {
    return Types.raw(type) == Optional.class
        ? new DeclaredType(/* optional= */ true, argument(type))
        : new DeclaredType(/* optional= */ false, type);
  }

  /** The first type argument, or {@code Object} for a raw type. */
  public static Type argument(Type type) {
    Type argument =
        type instanceof ParameterizedType generic
            ? generic.getActualTypeArguments()[0]
            : Object.class;
    return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
  }

  public boolean isCollection() {
    return Types.raw(type) == List.class || Types.raw(type) == Set.class;
  }

  /** The class of each value that the request sends, boxed. */
  public Class<?> element() {
    return Key.of(isCollection() ? argument(type) : type).rawType();
  }

  Object wrap(Object value) {
    return optional ? Optional.of(value) : value;
  }

  void require(Class<?> expected) {
    if (type != expected) {
      throw new IllegalArgumentException(
          "Declare it as "
              + expected.getSimpleName()
              + " or Optional<"
              + expected.getSimpleName()
              + ">.");
    }
  }
}
