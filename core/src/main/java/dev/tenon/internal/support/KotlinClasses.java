package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Recognizes what the Kotlin compiler wrote, without Kotlin's library. */
public final class KotlinClasses {
  private static final String MARKER = "kotlin.jvm.internal.DefaultConstructorMarker";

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
}
