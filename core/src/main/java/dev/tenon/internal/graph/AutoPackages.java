package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.registration.Site;
import dev.tenon.internal.support.Mark;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The packages given to {@code autoRegister}, each with the place of that call. */
record AutoPackages(Map<String, Site> packages) {
  /** Where the registration of this key on demand was allowed, or null if it was not. */
  @Nullable Site allowing(Key<?> key) {
    if (packages.isEmpty() || !isCandidate(key)) {
      return null;
    }
    String name = key.rawType().getPackageName();
    for (Map.Entry<String, Site> allowed : packages.entrySet()) {
      if (name.equals(allowed.getKey()) || name.startsWith(allowed.getKey() + ".")) {
        return allowed.getValue();
      }
    }
    return null;
  }

  /** Whether the key names, without a qualifier, an application's class that can be constructed. */
  static boolean isCandidate(Key<?> key) {
    Class<?> type = key.rawType();
    return !key.isQualified()
        && !type.isEnum()
        && !type.getPackageName().matches("java(\\..*)?")
        && (!Modifier.isAbstract(type.getModifiers())
            || Mark.IMPLEMENTED_BY.in(type.getAnnotations()) != null);
  }
}
