package dev.tenon.endpoints.internal.json;

import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the entity behind one of Hibernate's lazy proxies. A proxy has getters of its own, its
 * fields are empty, and its class is not the entity's subtype. Hibernate is optional, so it is
 * called by reflection.
 */
final class HibernateProxies {
  private static final ClassValue<Optional<Method>> INITIALIZER =
      new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
          return TypeHierarchy.supertypes(type).stream()
              .filter(parent -> parent.getName().equals("org.hibernate.proxy.HibernateProxy"))
              .flatMap(proxy -> Arrays.stream(proxy.getMethods()))
              .filter(method -> method.getName().equals("getHibernateLazyInitializer"))
              .findAny();
        }
      };

  private HibernateProxies() {}

  static boolean isProxy(Class<?> type) {
    return INITIALIZER.get(type).isPresent();
  }

  /** Returns a proxy's entity, which this may load; or any other value as it is. */
  static Object unwrap(Object value) {
    Method initializer = INITIALIZER.get(value.getClass()).orElse(null);
    if (initializer == null) {
      return value;
    }
    try {
      return initializer
          .getReturnType()
          .getMethod("getImplementation")
          .invoke(initializer.invoke(value));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The entity behind a proxy could not be loaded.",
          e instanceof InvocationTargetException ? e.getCause() : e);
    }
  }
}
