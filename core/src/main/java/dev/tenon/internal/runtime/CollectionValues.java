package dev.tenon.internal.runtime;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Wraps the elements of an injected collection. */
public final class CollectionValues {
  private CollectionValues() {}

  /** Keeps the array. {@code List.of} would copy it, and refuse to look for null. */
  public static List<Object> list(Object[] values) {
    return Collections.unmodifiableList(Arrays.asList(values));
  }

  public static Map<Object, Object> map(List<Object> names, Object[] values) {
    Map<Object, Object> named = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      named.put(names.get(i), values[i]);
    }
    return Collections.unmodifiableMap(named);
  }
}
