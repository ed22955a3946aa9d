package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds the annotations of a class that promise what nothing is going to do. */
public final class ForeignAnnotations {
  /** The statement that something else acts on an annotation in some classes. */
  public record Allowance(Class<? extends Annotation> annotation, Predicate<Class<?>> classes) {}

  /** An annotation without effect. If it is not harmless, the class is refused. */
  public record Finding(String problem, String fix, boolean isHarmless) {}

  private final List<Allowance> allowances;

  public ForeignAnnotations(List<Allowance> allowances) {
    this.allowances = allowances;
  }

  /** Looks at the class and its supertypes, and at their methods and those methods' parameters. */
  public List<Finding> findIn(Class<?> type) {
    List<Finding> findings = new ArrayList<>(0);
    for (Class<?> step : TypeHierarchy.supertypes(type)) {
      if (step.getClassLoader() == null) {
        continue;
      }
      check(step.getDeclaredAnnotations(), step, type, findings);
      for (Method method : TypeHierarchy.readableMethods(step)) {
        check(method.getDeclaredAnnotations(), method, type, findings);
        for (Annotation[] ofParameter : method.getParameterAnnotations()) {
          check(ofParameter, method, type, findings);
        }
      }
    }
    return findings;
  }

  private void check(
      Annotation[] annotations, Object place, Class<?> type, List<Finding> findings) {
    for (Annotation annotation : annotations) {
      ForeignFeature feature = null;
      for (Annotation meant : KnownAnnotation.withMetaAnnotations(annotation)) {
        feature = feature != null ? feature : ForeignFeature.of(meant.annotationType());
      }
      if (feature != null && !isAllowed(annotation, type)) {
        findings.add(
            new Finding(
                "@"
                    + annotation.annotationType().getName()
                    + " on "
                    + (place instanceof Method method
                        ? Types.signature(method)
                        : Types.name((Class<?>) place))
                    + " has no effect in Tenon, so "
                    + feature.consequence
                    + ".",
                feature.fix + howToAllow(annotation),
                feature.isHarmless()));
      }
    }
  }

  /** Whether something else is said to act on this annotation in a service of this class. */
  public boolean isAllowed(Annotation annotation, Class<?> type) {
    for (Allowance allowance : allowances) {
      for (Annotation meant : KnownAnnotation.withMetaAnnotations(annotation)) {
        if (allowance.annotation.isInstance(meant) && allowance.classes.test(type)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the last line of an error about an annotation without effect. */
  public static String howToAllow(Annotation annotation) {
    return "\nIf something else acts on it, say so with allowAnnotation("
        + annotation.annotationType().getSimpleName()
        + ".class).";
  }
}
