package dev.tenon.internal.runtime;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The closeable singletons and instances, which no scope may come to own. */
final class ContainerResources {
  // Grouped by class, so that asking about a new object seldom needs its identity hash.
  private final Map<Class<?>, Set<Identity>> byClass = new ConcurrentHashMap<>();

  /** Returns whether it is new here. */
  boolean add(Object resource) {
    return byClass
        .computeIfAbsent(resource.getClass(), type -> ConcurrentHashMap.newKeySet())
        .add(new Identity(resource));
  }

  boolean contains(Object resource) {
    Set<Identity> known = byClass.get(resource.getClass());
    return known != null && known.contains(new Identity(resource));
  }

  private record Identity(Object value) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that && that.value == value;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(value);
    }
  }
}
