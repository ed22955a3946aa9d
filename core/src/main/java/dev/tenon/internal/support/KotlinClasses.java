package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Recognizes what the Kotlin compiler wrote, without Kotlin's library. */
public final class KotlinClasses {
  static final String MARKER = "kotlin.jvm.internal.DefaultConstructorMarker";

  private KotlinClasses() {}

  public static boolean isKotlin(Class<?> type) {
    return metadata(type) != null;
  }

  public static @Nullable Annotation metadata(Class<?> type) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
        return annotation;
      }
    }
    return null;
  }

  /** Whether any constructor of the class has default arguments. */
  public static boolean hasDefaults(Class<?> type) {
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (hasDefaults(constructor)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Default arguments compile to a twin with the same parameters, then a mask for each 32 of them,
   * then a marker.
   */
  public static boolean hasDefaults(Constructor<?> constructor) {
    int count = constructor.getParameterCount();
    for (Constructor<?> twin : constructor.getDeclaringClass().getDeclaredConstructors()) {
      Class<?>[] types = twin.getParameterTypes();
      if (twin.isSynthetic()
          && count > 0
          && types.length == count + (count + 31) / 32 + 1
          && types[types.length - 1].getName().equals(MARKER)
          && Arrays.equals(types, 0, count, constructor.getParameterTypes(), 0, count)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the twin through which a private constructor is called, or null. One that takes a value
   * class has one.
   */
  public static @Nullable Constructor<?> accessorOf(Constructor<?> constructor) {
    int count = constructor.getParameterCount();
    for (Constructor<?> twin : constructor.getDeclaringClass().getDeclaredConstructors()) {
      Class<?>[] types = twin.getParameterTypes();
      if (Modifier.isPrivate(constructor.getModifiers())
          && twin.isSynthetic()
          && types.length == count + 1
          && types[count].getName().equals(MARKER)
          && Arrays.equals(types, 0, count, constructor.getParameterTypes(), 0, count)) {
        return twin;
      }
    }
    return null;
  }

  /**
   * Returns what holds the annotations. Those of a constructor that takes a value class are on its
   * twin.
   */
  public static Executable annotated(Executable executable) {
    Constructor<?> twin =
        executable instanceof Constructor<?> constructor
                && Modifier.isPrivate(constructor.getModifiers())
            ? accessorOf(constructor)
            : null;
    return twin != null
            && (twin.getAnnotations().length > 0
                || Arrays.stream(twin.getParameterAnnotations())
                    .anyMatch(marks -> marks.length > 0))
        ? twin
        : executable;
  }

  public static boolean isSuspend(Method method) {
    Class<?>[] types = method.getParameterTypes();
    return types.length > 0
        && types[types.length - 1].getName().equals("kotlin.coroutines.Continuation");
  }

  public static boolean isUnit(Class<?> type) {
    return type.getName().equals("kotlin.Unit");
  }
}
