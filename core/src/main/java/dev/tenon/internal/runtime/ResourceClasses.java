package dev.tenon.internal.runtime;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;

/** Holds one container's {@link ResourceClass} for each class that it has met. */
final class ResourceClasses {
  private final Map<Class<?>, ResourceClass> known = new ConcurrentHashMap<>();

  ResourceClass of(Class<?> type) {
    ResourceClass found = known.get(type);
    if (found == null) {
      ResourceClass created = new ResourceClass(type);
      found = Objects.requireNonNullElse(known.putIfAbsent(type, created), created);
    }
    return found;
  }

  /**
   * Records that a service, or an {@code Optional}'s content, outlives every scope. Returns whether
   * that is new.
   */
  boolean addContainerOwned(Object service) {
    Object content = service instanceof Optional<?> optional ? optional.orElse(null) : service;
    return (content instanceof AutoCloseable || content instanceof ExecutorService)
        && of(content.getClass()).addContainerOwned(content);
  }
}
