package dev.tenon.internal.graph;

import dev.tenon.internal.support.Mark;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds, in what the Kotlin compiler wrote, what the programmer did. */
final class Kotlin {
  private static final String MARKER = "kotlin.jvm.internal.DefaultConstructorMarker";

  private Kotlin() {}

  static boolean wrote(Class<?> type) {
    return metadata(type) != null;
  }

  private static @Nullable Annotation metadata(Class<?> type) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
        return annotation;
      }
    }
    return null;
  }

  /** Kotlin leaves no other trace of a captured variable that only the constructor reads. */
  static boolean addedParameters(Constructor<?> constructor) {
    Annotation metadata = metadata(constructor.getDeclaringClass());
    return metadata != null
        && !constructor.isSynthetic()
        && Mark.attribute(metadata, "d1") instanceof String[] data
        && constructor.getParameterCount() > KotlinMetadata.mostWrittenParameters(data);
  }

  /**
   * The annotations of the property behind a field or a setter. They stand on a synthetic method
   * such as {@code getDb$annotations}, with the module's name in between for an internal one.
   */
  static List<Annotation> ofProperty(Member member) {
    String name = member.getName().replaceFirst("\\$.*", "");
    String stem =
        member instanceof Field
            ? Character.toUpperCase(name.charAt(0)) + name.substring(1)
            : name.replaceFirst("^set", "");
    List<String> names = List.of("get" + stem, member instanceof Field ? name : "is" + stem);
    List<Annotation> found = new ArrayList<>();
    for (Method method : member.getDeclaringClass().getDeclaredMethods()) {
      if (method.isSynthetic()
          && method.getParameterCount() == 0
          && method.getName().endsWith("$annotations")
          && names.contains(method.getName().replaceFirst("\\$.*", ""))) {
        found.addAll(Arrays.asList(method.getDeclaredAnnotations()));
      }
    }
    return found;
  }

  /**
   * Leaves out the overloads that default arguments bring, which copy the annotations of the one
   * constructor that was written. Without annotations, only the one without parameters is certain.
   */
  static List<Constructor<?>> withoutOverloads(List<Constructor<?>> candidates, boolean marked) {
    for (Constructor<?> full : candidates) {
      if (candidates.size() > 1
          && hasDefaults(full)
          && candidates.stream()
              .allMatch(
                  other ->
                      other.equals(full)
                          || (marked ? isPartOf(other, full) : other.getParameterCount() == 0))) {
        return List.of(full);
      }
    }
    return candidates;
  }

  // Its twin takes the same parameters, then a mask for each 32 of them, then the marker.
  private static boolean hasDefaults(Constructor<?> constructor) {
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

  private static boolean isPartOf(Constructor<?> overload, Constructor<?> full) {
    Class<?>[] wanted = overload.getParameterTypes();
    int matched = 0;
    for (Class<?> type : full.getParameterTypes()) {
      matched += matched < wanted.length && wanted[matched] == type ? 1 : 0;
    }
    return matched == wanted.length;
  }
}
