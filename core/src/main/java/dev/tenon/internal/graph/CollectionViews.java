package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.support.Types;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Serves a list or a map of contributions under its other keys, such as {@code Set<T>}. */
public final class CollectionViews {
  private CollectionViews() {}

  /** The key of the list or map that would serve this key, or null. It may be the key itself. */
  public static @Nullable Key<?> source(Key<?> key) {
    if (!(key.type() instanceof ParameterizedType generic)) {
      return null;
    }
    Class<?> raw = key.rawType();
    Type[] arguments = generic.getActualTypeArguments();
    if (raw == List.class || raw == Set.class || raw == Collection.class) {
      Type element = produced(arguments[0]);
      return element == null ? null : key.withType(Types.parameterized(List.class, element));
    }
    Type value = raw == Map.class ? produced(arguments[1]) : null;
    return value == null ? null : key.withType(Types.parameterized(Map.class, arguments[0], value));
  }

  private static @Nullable Type produced(Type argument) {
    if (argument instanceof WildcardType wildcard) {
      return wildcard.getLowerBounds().length > 0 ? null : wildcard.getUpperBounds()[0];
    }
    return argument;
  }

  /** The source's value as this key has it. */
  public static Object of(Key<?> key, Object source) {
    return key.rawType() == Set.class
        ? Collections.unmodifiableSet(new LinkedHashSet<>((List<?>) source))
        : source;
  }
}
