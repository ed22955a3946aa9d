package dev.tenon.guice.internal;

import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scope;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps objects in Tenon's current scope, for request-scoped classes that were found after the
 * scope's slots were laid out.
 */
record LateRequestScope(Container container) implements Scope {
  /** The objects of one scope. */
  static final class Objects {
    private final Map<Key<?>, @Nullable Object> byKey = new HashMap<>();
  }

  /** A new entry in the scope's teardown, and so one that closes before what exists already. */
  record Closer(Teardown teardown) {}

  static void register(ContainerBuilder builder) {
    builder.addScoped(Objects.class).addTransient(Closer.class);
  }

  @Override
  @SuppressWarnings("unchecked") // Each object is stored under its own key.
  public <T> Provider<T> scope(Key<T> key, Provider<T> unscoped) {
    return () -> {
      dev.tenon.Scope scope = ResolvedBinding.currentScope(container, key);
      Objects objects = scope.get(Objects.class);
      synchronized (objects) {
        if (!objects.byKey.containsKey(key)) {
          T created = unscoped.get();
          objects.byKey.put(key, created);
          if (created instanceof AutoCloseable closeable) {
            scope.get(Closer.class).teardown.onClose(failure -> closeable.close());
          }
        }
        return (T) objects.byKey.get(key);
      }
    };
  }
}
