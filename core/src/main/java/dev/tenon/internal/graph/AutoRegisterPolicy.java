package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinValueClass;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The packages given to {@code autoRegister}, each with the place of that call. */
public record AutoRegisterPolicy(Map<String, RegistrationSource> packages) {
  /** Where the registration of this key on demand was allowed, or null if it was not. */
  public @Nullable RegistrationSource sourceAllowing(Key<?> key) {
    if (packages.isEmpty() || !isCandidate(key)) {
      return null;
    }
    String name = key.rawType().getPackageName();
    for (Map.Entry<String, RegistrationSource> allowed : packages.entrySet()) {
      if (name.equals(allowed.getKey()) || name.startsWith(allowed.getKey() + ".")) {
        return allowed.getValue();
      }
    }
    return null;
  }

  /** Whether the key names, without a qualifier, an application's class that can be constructed. */
  public static boolean isCandidate(Key<?> key) {
    Class<?> type = key.rawType();
    return !key.isQualified()
        && !type.isEnum()
        && !type.getPackageName().matches("java(\\..*)?")
        && KotlinValueClass.of(type) == null
        && (!Modifier.isAbstract(type.getModifiers())
            || KnownAnnotation.IMPLEMENTED_BY.findIn(type.getAnnotations()) != null);
  }
}
