package dev.tenon.internal.registration;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerModule;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Provides;
import dev.tenon.Scoped;
import dev.tenon.internal.types.Hierarchy;
import dev.tenon.internal.types.QualifierValue;
import dev.tenon.internal.types.Types;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns lifetime annotations and {@code @Provides} methods into declarations. */
public final class Annotated {
  private Annotated() {}

  public static void addClass(Registry registry, Key<?> key, Site site) {
    Class<?> type = key.rawType();
    Lifetime lifetime = lifetime(registry, type, Types.name(type), site);
    registry.services.put(key, new Declaration(key, lifetime, new Recipe.Construct(type), site));
  }

  public static void addProvidesMethods(Registry registry, Object module, Site site) {
    List<Method> methods = providesMethods(registry, module.getClass(), site);
    if (methods.isEmpty() && !(module instanceof ContainerModule)) {
      registry.problems.add(
          module instanceof Class<?> type
              ? "install("
                  + Types.name(type)
                  + ".class) at "
                  + site
                  + " was given a class.\nPass an object of it."
              : Types.name(module.getClass())
                  + ", installed at "
                  + site
                  + ", registers nothing.\nImplement ContainerModule, or mark its methods @dev.tenon.Provides.");
    }
    Map<Key<?>, Method> provided = new HashMap<>();
    for (Method method : methods) {
      Declaration declaration = declare(registry, module, method, site);
      if (declaration == null) {
        continue;
      }
      Method twin = provided.put(declaration.key(), method);
      if (twin != null
          && method.getDeclaringClass().isAssignableFrom(twin.getDeclaringClass())
              == twin.getDeclaringClass().isAssignableFrom(method.getDeclaringClass())) {
        // They are of one class or of unrelated ones, so neither is "last".
        registry.problems.add(
            Types.signature(twin)
                + " and "
                + Types.signature(method)
                + ", installed at "
                + site
                + ", both provide "
                + declaration.key()
                + ".\nGive one a qualifier, or remove it.");
      }
      registry.services.put(declaration.key(), declaration);
    }
  }

  /** A marked override takes the place of its parent. An unmarked one is reached through it. */
  private static List<Method> providesMethods(Registry registry, Class<?> module, Site site) {
    List<Method> methods = new ArrayList<>();
    for (Class<?> type : Hierarchy.ancestry(module)) {
      for (Method inherited : List.copyOf(methods)) {
        Method override = Hierarchy.overrideIn(type, inherited);
        if (override != null && override.isAnnotationPresent(Provides.class)) {
          methods.remove(inherited);
        } else if (override != null
            && (override.isAnnotationPresent(Singleton.class)
                || override.isAnnotationPresent(Scoped.class)
                || !QualifierValue.among(override.getAnnotations()).isEmpty())) {
          registry.problems.add(
              Types.signature(override)
                  + ", installed at "
                  + site
                  + ", has a lifetime or a qualifier that would be ignored.\nMark it @Provides, like the method that it overrides.");
        }
      }
      methods.addAll(Hierarchy.annotatedMethods(type, Provides.class));
    }
    return methods;
  }

  private static @Nullable Declaration declare(
      Registry registry, Object module, Method method, Site site) {
    Type type =
        Types.resolve(method.getGenericReturnType(), Hierarchy.variables(module.getClass()));
    boolean async = CompletionStage.class.isAssignableFrom(Types.raw(type));
    if (async) {
      type =
          requireNonNull(
              Types.unwrap(Hierarchy.as(type, CompletionStage.class), CompletionStage.class));
    }
    List<Annotation> qualifiers = QualifierValue.among(method.getAnnotations());
    String fault = null;
    if (type == void.class) {
      fault = "returns nothing.\nReturn the service that it provides.";
    } else if (Types.hasVariable(type)) {
      fault =
          "provides "
              + Types.name(type)
              + ", which is unknown at run time.\nSpell out the type that it returns.";
    } else if (qualifiers.size() > 1) {
      fault = "has more than one qualifier.\nKeep one.";
    }
    if (fault != null) {
      registry.problems.add(
          "@Provides method " + Types.signature(method) + ", installed at " + site + ", " + fault);
      return null;
    }
    Key<?> key = qualifiers.isEmpty() ? Key.of(type) : Key.of(type).qualifiedBy(qualifiers.get(0));
    return new Declaration(
        key,
        lifetime(registry, method, Types.signature(method), site),
        new Recipe.Provide(module, method, async),
        site);
  }

  private static Lifetime lifetime(
      Registry registry, AnnotatedElement element, String name, Site site) {
    Lifetime lifetime = Lifetime.TRANSIENT;
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation instanceof Singleton || annotation instanceof Scoped) {
        if (lifetime != Lifetime.TRANSIENT) {
          registry.problems.add(
              name
                  + ", registered at "
                  + site
                  + ", is marked both @Singleton and @Scoped.\nKeep one.");
        }
        lifetime = annotation instanceof Singleton ? Lifetime.SINGLETON : Lifetime.SCOPED;
      } else if (annotation.annotationType().isAnnotationPresent(jakarta.inject.Scope.class)) {
        registry.problems.add(
            name
                + ", registered at "
                + site
                + ", is marked with the unknown scope @"
                + annotation.annotationType().getSimpleName()
                + ".\nUse @Singleton or @Scoped.");
      }
    }
    return lifetime;
  }
}
