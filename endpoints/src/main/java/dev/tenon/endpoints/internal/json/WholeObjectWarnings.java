package dev.tenon.endpoints.internal.json;

import dev.tenon.internal.support.Log;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import tools.jackson.databind.ValueSerializer;

/**
 * Warns, once for each type, where strict mode sends a whole object for an interface whose methods
 * look like a record's accessors. Its author most likely meant those alone.
 */
final class WholeObjectWarnings {
  private final Set<Class<?>> warned = ConcurrentHashMap.newKeySet();

  void check(Class<?> declared, Class<?> actual, ValueSerializer<?> writer) {
    Set<String> accessors =
        Arrays.stream(declared.getMethods())
            .filter(
                method ->
                    Modifier.isAbstract(method.getModifiers())
                        && method.getParameterCount() == 0
                        && method.getReturnType() != void.class)
            .map(Method::getName)
            .collect(Collectors.toSet());
    Set<String> further = new TreeSet<>();
    writer
        .properties()
        .forEachRemaining(
            property -> {
              if (property.getMember() == null
                  || !accessors.contains(property.getMember().getName())) {
                further.add(property.getName());
              }
            });
    further.removeAll(accessors);

    if (!accessors.isEmpty() && !further.isEmpty() && warned.add(declared)) {
      Log.ENDPOINTS.warn(
          "A result declared as "
              + declared.getName()
              + " also sends "
              + String.join(", ", further)
              + " of "
              + actual.getName()
              + ", because that type has no getters to limit it to. Mark its accessors @JsonProperty, or return a record.");
    }
  }
}
