package dev.tenon.internal.graph;

import dev.tenon.Factory;
import dev.tenon.Key;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.util.List;

/**
 * What a {@link Factory} holds. Its fields are read by name: accessors would be public for ever,
 * and a shared internal type would make a package cycle.
 */
record FactoryParts(MethodHandle handle, List<Key<?>> dependencies, boolean async) {
  private static final Field HANDLE = field("handle");
  private static final Field DEPENDENCIES = field("dependencies");
  private static final Field ASYNC = field("async");

  @SuppressWarnings("unchecked") // The field is declared with this type.
  static FactoryParts of(Factory<?> factory) {
    try {
      return new FactoryParts(
          (MethodHandle) HANDLE.get(factory),
          (List<Key<?>>) DEPENDENCIES.get(factory),
          ASYNC.getBoolean(factory));
    } catch (IllegalAccessException e) {
      throw new LinkageError("Factory's fields cannot be read", e);
    }
  }

  private static Field field(String name) {
    try {
      Field field = Factory.class.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("Factory has no field " + name, e);
    }
  }
}
