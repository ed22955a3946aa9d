package dev.tenon.internal.registration;

import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Words the warnings about what other containers would do with a class, and Tenon does not. */
public final class UnsupportedFeatureWarnings {
  private UnsupportedFeatureWarnings() {}

  static List<String> inModule(Class<?> module, RegistrationSource source) {
    List<String> warnings = new ArrayList<>(0);
    for (Class<?> type : TypeHierarchy.supertypes(module)) {
      addWarnings(type, TypeHierarchy.annotatedMethods(type), source, warnings);
      if (hasGuiceBindings(type)) {
        warnings.add(
            Types.name(type)
                + ", installed at "
                + source
                + ", is a Guice module, whose configure method Tenon does not run. Install TenonGuice.modules(...) of tenon-guice, or move its bindings to a ContainerModule.");
      }
    }
    return warnings;
  }

  private static boolean hasGuiceBindings(Class<?> type) {
    boolean guice = false;
    for (Class<?> parent : TypeHierarchy.supertypes(type)) {
      guice |= parent.getName().equals("com.google.inject.Module");
    }
    if (guice && !type.getName().startsWith("com.google.inject.")) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals("configure")
            && (method.getParameterCount() == 0
                || method.getParameterTypes()[0].getName().equals("com.google.inject.Binder"))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Adds a warning for each such annotation on the class itself, or on these methods of it. */
  public static void addWarnings(
      Class<?> type, List<Method> methods, RegistrationSource source, List<String> warnings) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (KnownAnnotation.UNSUPPORTED.matches(annotation)) {
        warnings.add(warning(Types.name(type), annotation, source));
      }
    }
    for (Method method : methods) {
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        if (KnownAnnotation.UNSUPPORTED.matches(annotation)) {
          warnings.add(warning(Types.signature(method), annotation, source));
        }
      }
    }
  }

  public static String warning(String place, Annotation annotation, RegistrationSource source) {
    String fix =
        switch (annotation.annotationType().getSimpleName()) {
          case "Transactional" -> "Commit in a Teardown.onComplete hook, once for each scope.";
          case "Bean", "Produces" -> "Mark it @dev.tenon.Provides.";
          case "ProvidesIntoSet", "ProvidesIntoMap", "ProvidesIntoOptional" ->
              "Mark it @Provides, and use addToList, addToMap or Optional.";
          case "Lazy", "Lookup" -> "Inject a Provider to create a service on demand.";
          case "Primary" -> "Register the class under the type, or use alias.";
          case "ConfigurationProperties" -> "Use addSettings.";
          default -> "Do that in the code, in a decorator, or where you register the service.";
        };
    return "@"
        + annotation.annotationType().getName()
        + " on "
        + place
        + ", registered at "
        + source
        + ", has no effect in Tenon. "
        + fix;
  }
}
