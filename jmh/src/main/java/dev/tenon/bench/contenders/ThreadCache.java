package dev.tenon.bench.contenders;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The request scope of Guice and Spring: a map for each request, found through the thread, as their
 * servlet scopes do.
 */
final class ThreadCache {
  private static final ThreadLocal<Map<Object, Object>> CURRENT =
      ThreadLocal.withInitial(HashMap::new);

  private ThreadCache() {}

  static Map<Object, Object> current() {
    return CURRENT.get();
  }

  static Object get(Object key, Supplier<?> maker) {
    Map<Object, Object> cache = CURRENT.get();
    Object value = cache.get(key);
    if (value == null) {
      value = maker.get();
      cache.put(key, value);
    }
    return value;
  }

  static Object inNewScope(Supplier<?> work) {
    Map<Object, Object> outer = CURRENT.get();
    CURRENT.set(new HashMap<>());
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }
}
