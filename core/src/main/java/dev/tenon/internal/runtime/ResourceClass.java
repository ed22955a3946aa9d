package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Says how the objects of one class are released. Worked out once, since a check for an interface
 * is slow.
 */
public final class ResourceClass {
  enum Kind {
    PLAIN,
    CLOSEABLE,
    EXECUTOR,
    /** Its content decides. */
    OPTIONAL
  }

  public final Class<?> type;
  final Kind kind;

  /** Its singletons and instances, which no scope may come to own. Null while there is none. */
  private volatile @Nullable Set<Object> containerOwned;

  ResourceClass(Class<?> type) {
    this.type = type;
    this.kind = kindOf(type);
  }

  private static Kind kindOf(Class<?> type) {
    if (ExecutorService.class.isAssignableFrom(type) && !hasOwnClose(type)) {
      return Kind.EXECUTOR;
    }
    if (AutoCloseable.class.isAssignableFrom(type)) {
      return Kind.CLOSEABLE;
    }
    return type == Optional.class ? Kind.OPTIONAL : Kind.PLAIN;
  }

  // The JDK's own close() is missing on 17, and waits without a limit from 19 on.
  private static boolean hasOwnClose(Class<?> executor) {
    try {
      return AutoCloseable.class.isAssignableFrom(executor)
          && !executor.getMethod("close").getDeclaringClass().getName().startsWith("java.");
    } catch (NoSuchMethodException e) {
      throw new LinkageError("An AutoCloseable has close()", e);
    }
  }

  public boolean isCloseable() {
    return kind == Kind.CLOSEABLE;
  }

  boolean isResource() {
    return kind == Kind.CLOSEABLE || kind == Kind.EXECUTOR;
  }

  AutoCloseable closerOf(Object resource, ServiceGraph.Service service) {
    return kind == Kind.CLOSEABLE
        ? (AutoCloseable) resource
        : new ExecutorStopper((ExecutorService) resource, service);
  }

  /** Returns whether it is new here. */
  synchronized boolean addContainerOwned(Object resource) {
    Set<Object> owned = containerOwned != null ? containerOwned : ConcurrentHashMap.newKeySet();
    containerOwned = owned;
    return owned.add(new Identity(resource));
  }

  boolean isContainerOwned(Object resource) {
    Set<Object> owned = containerOwned;
    return owned != null && owned.contains(new Identity(resource));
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
