package dev.tenon.internal.support;

import dev.tenon.Lifetime;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/** Reads a lifetime from the scope annotations of Tenon, Guice, CDI and Spring. */
public final class LifetimeAnnotations {
  private LifetimeAnnotations() {}

  /** Returns the lifetime that a class or a method is marked with, or null if it has none. */
  public static @Nullable Lifetime among(Annotation[] annotations) {
    boolean component = false;
    for (Annotation annotation : annotations) {
      Lifetime lifetime = of(annotation);
      if (lifetime != null) {
        return lifetime;
      }
      component |= KnownAnnotation.COMPONENT.matches(annotation);
    }
    return component ? Lifetime.SINGLETON : null;
  }

  /** Whether it names a scope that Tenon does not have, such as a session's. */
  public static boolean isUnknownScope(Annotation annotation) {
    return KnownAnnotation.SCOPE.matches(annotation) && of(annotation) == null;
  }

  private static @Nullable Lifetime of(Annotation annotation) {
    return switch (annotation.annotationType().getName()) {
      case "org.springframework.context.annotation.Scope" -> ofSpringScope(annotation);
      case "jakarta.enterprise.context.Dependent", "javax.enterprise.context.Dependent" ->
          Lifetime.TRANSIENT;
      default ->
          switch (KnownAnnotation.of(annotation)) {
            case SINGLETON -> Lifetime.SINGLETON;
            case SCOPED -> Lifetime.SCOPED;
            default -> null;
          };
    };
  }

  private static @Nullable Lifetime ofSpringScope(Annotation scope) {
    Object value = KnownAnnotation.attribute(scope, "value");
    Object name = "".equals(value) ? KnownAnnotation.attribute(scope, "scopeName") : value;
    return switch (String.valueOf(name)) {
      case "", "singleton", "application" -> Lifetime.SINGLETON;
      case "request" -> Lifetime.SCOPED;
      case "prototype" -> Lifetime.TRANSIENT;
      default -> null;
    };
  }
}
