package dev.tenon.internal.support;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a Kotlin value class and the underlying value that the JVM passes in its place.
 */
public record KotlinValueClass(Class<?> type, Method constructor, Method boxer, Method unboxer) {
  /** Returns null for any other class. */
  public static @Nullable KotlinValueClass of(Class<?> type) {
    if (!KotlinClasses.isKotlin(type)) {
      return null;
    }
    try {
      Method unboxer = type.getDeclaredMethod("unbox-impl");
      return new KotlinValueClass(
          type,
          type.getDeclaredMethod("constructor-impl", unboxer.getReturnType()),
          type.getDeclaredMethod("box-impl", unboxer.getReturnType()),
          unboxer);
    } catch (NoSuchMethodException ordinary) {
      return null;
    }
  }

  public Class<?> underlying() {
    return unboxer.getReturnType();
  }

  /** Runs the class's {@code init} blocks, and lets their exception through. */
  public Object construct(Object underlying) {
    return call(constructor, null, underlying);
  }

  public Object box(Object underlying) {
    return call(boxer, null, underlying);
  }

  public Object unbox(Object boxed) {
    return call(unboxer, boxed);
  }

  private static Object call(Method method, @Nullable Object receiver, Object... arguments) {
    try {
      method.trySetAccessible();
      return method.invoke(receiver, arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error error) {
        throw error;
      }
      throw thrown.getCause() instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalArgumentException(thrown.getCause());
    } catch (IllegalAccessException closed) {
      throw new IllegalStateException(
          "Open the package of " + method.getDeclaringClass().getName() + " to Tenon.", closed);
    }
  }
}
