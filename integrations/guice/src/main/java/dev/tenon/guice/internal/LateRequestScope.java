package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scope;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.internal.support.CreationOwner;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps objects in Tenon's scopes, for request-scoped classes that were found after the scope's
 * slots were laid out.
 */
record LateRequestScope(Container container) implements Scope {
  /** Returns the newest object from a factory, so that its scope owns and closes it. */
  private static final dev.tenon.Key<Object> NEWEST =
      dev.tenon.Key.named(Object.class, "Guice's newest request-scoped object");

  /** The objects of one scope. Guarded by itself. */
  static final class Objects {
    private final Map<Key<?>, @Nullable Object> byKey = new HashMap<>();
    private @Nullable Object newest;
  }

  static void register(ContainerBuilder builder) {
    builder
        .addScoped(Objects.class)
        .addTransient(NEWEST, Factory.of(Objects.class, objects -> requireNonNull(objects.newest)));
  }

  /** Returns the object of the owner's scope, or else of the current one. */
  @Nullable Object get(
      Key<?> key, @Nullable CreationOwner owner, Function<CreationOwner, @Nullable Object> create) {
    if (owner != null && !(owner instanceof dev.tenon.Scope)) {
      throw ResolvedBinding.keptBySingleton(key);
    }
    dev.tenon.Scope scope =
        owner != null ? (dev.tenon.Scope) owner : ResolvedBinding.currentScope(container, key);
    Objects objects = scope.get(Objects.class);
    synchronized (objects) {
      if (!objects.byKey.containsKey(key)) {
        Object created = create.apply((CreationOwner) scope);
        objects.byKey.put(key, created);
        if (created != null) {
          objects.newest = created;
          scope.get(NEWEST);
        }
      }
      return objects.byKey.get(key);
    }
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // Each object, or null, is stored under its own key.
  public <T> Provider<T> scope(Key<T> key, Provider<T> unscoped) {
    return () -> (T) get(key, null, scope -> unscoped.get());
  }
}
