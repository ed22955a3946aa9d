package dev.tenon.persistence.internal.jdbc;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Creates the proxies that the application gets in place of JDBC's and JPA's objects. */
public final class Views {
  private Views() {}

  /** The view is equal only to itself, and unwraps to itself where it has the wanted type. */
  public static <T> T of(Class<T> type, InvocationHandler handler) {
    InvocationHandler identified =
        (view, method, arguments) -> {
          String name = method.getName();
          if (method.getDeclaringClass() == Object.class && !name.equals("toString")) {
            return name.equals("equals")
                ? (Object) (view == arguments[0])
                : (Object) System.identityHashCode(view);
          }
          if (name.equals("unwrap")
              && arguments[0] instanceof Class<?> wanted
              && wanted.isInstance(view)) {
            return view;
          }
          return handler.invoke(view, method, arguments);
        };
    return type.cast(
        Proxy.newProxyInstance(Views.class.getClassLoader(), new Class<?>[] {type}, identified));
  }

  /** Makes the call on the real object, and throws what that throws. */
  public static @Nullable Object forward(
      Object target, Method method, Object @Nullable [] arguments) throws Exception {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error error) {
        throw error;
      }
      throw (Exception) requireNonNull(thrown.getCause());
    }
  }
}
