package dev.tenon.internal.validate;

import dev.tenon.Key;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Refuses an optional injection of Guice's or Spring's that would stay empty, where the container
 * that it was written for would fill it.
 */
record SkippedInjectionValidator(ForeignAnnotations annotations) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ErrorCollector.MissingDependency skipped : errors.skipped()) {
      Key<?> key = skipped.key();
      Annotation inject = skipped.point().injectAnnotation();
      // It was linked again if the key came to be registered on demand.
      if (inject == null
          || graph.byKey().containsKey(key)
          || annotations.isAllowed(inject, skipped.point().owner())) {
        continue;
      }
      String fix =
          inject.annotationType().getName().startsWith("com.google.")
              ? fixForGuice(key)
              : fixForSpring(key, graph);
      if (fix != null) {
        errors.add(
            skipped.node(),
            skipped.point(),
            "An optional injection would stay empty, as nothing is registered for " + key + ".",
            fix
                + " If it may be absent, inject an Optional."
                + ForeignAnnotations.howToAllow(inject));
      }
    }
  }

  private static @Nullable String fixForGuice(Key<?> key) {
    boolean isInjectable =
        AutoRegisterPolicy.isCandidate(key)
            && Arrays.stream(
                    AnnotatedRegistrations.implementation(key.rawType()).getDeclaredConstructors())
                .anyMatch(
                    constructor ->
                        KnownAnnotation.INJECT.findIn(constructor.getAnnotations()) != null
                            || (constructor.getParameterCount() == 0
                                && !Modifier.isPrivate(constructor.getModifiers())));
    return isInjectable ? "Guice would create one: register the class." : null;
  }

  private static @Nullable String fixForSpring(Key<?> key, DependencyGraph graph) {
    if (key.isQualified()) {
      return null;
    }
    Key<?> collection = CollectionViews.source(key);
    Class<?> wanted = key.rawType();
    if (collection != null) {
      Type[] arguments = ((ParameterizedType) collection.type()).getActualTypeArguments();
      wanted = Types.raw(arguments[arguments.length - 1]);
    }
    for (Key<?> other : graph.byKey().keySet()) {
      if (wanted != Object.class
          && wanted.isAssignableFrom(other.rawType())
          && (other.type() == other.rawType() || wanted != other.rawType())) {
        return "Spring would use "
            + other
            + ": connect them with "
            + (collection == null ? "alias." : "addToList or addToMap.");
      }
    }
    return Arrays.stream(wanted.getAnnotations()).anyMatch(KnownAnnotation.COMPONENT::matches)
        ? "Spring would find the component: register the class."
        : null;
  }
}
