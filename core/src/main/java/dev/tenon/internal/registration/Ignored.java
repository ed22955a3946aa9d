package dev.tenon.internal.registration;

import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Words the warnings about what other containers would do with a class, and Tenon does not. */
public final class Ignored {
  private Ignored() {}

  static List<String> inModule(Class<?> module, Site site) {
    List<String> warnings = new ArrayList<>(0);
    for (Class<?> type : Hierarchy.ancestry(module)) {
      behaviours(type, Hierarchy.annotatedMethods(type), site, warnings);
      if (hasGuiceBindings(type)) {
        warnings.add(
            Types.name(type)
                + ", installed at "
                + site
                + ", is a Guice module, whose configure method Tenon does not run. Move its bindings to a ContainerModule.");
      }
    }
    return warnings;
  }

  private static boolean hasGuiceBindings(Class<?> type) {
    boolean guice = false;
    for (Class<?> parent : Hierarchy.ancestry(type)) {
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
  public static void behaviours(
      Class<?> type, List<Method> methods, Site site, List<String> warnings) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (Mark.BEHAVIOUR.covers(annotation)) {
        warnings.add(behaviour(Types.name(type), annotation, site));
      }
    }
    for (Method method : methods) {
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        if (Mark.BEHAVIOUR.covers(annotation)) {
          warnings.add(behaviour(Types.signature(method), annotation, site));
        }
      }
    }
  }

  public static String behaviour(String place, Annotation annotation, Site site) {
    String mend =
        switch (annotation.annotationType().getSimpleName()) {
          case "Transactional" -> "Commit in a Teardown.onComplete hook, once for each scope.";
          case "Bean", "Produces" -> "Mark it @dev.tenon.Provides.";
          case "ProvidesIntoSet", "ProvidesIntoMap", "ProvidesIntoOptional" ->
              "Mark it @Provides, and use addToList, addToMap or Optional.";
          case "Lazy", "Lookup" -> "Inject a Provider to make a service on demand.";
          case "Primary" -> "Register the class under the type, or use alias.";
          case "ConfigurationProperties" -> "Use addSettings.";
          default -> "Do that in the code, in a decorator, or where you register the service.";
        };
    return "@"
        + annotation.annotationType().getName()
        + " on "
        + place
        + ", registered at "
        + site
        + ", has no effect in Tenon. "
        + mend;
  }
}
