package dev.tenon.internal.registration;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerModule;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Provides;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import dev.tenon.internal.support.Unreadable;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns lifetime annotations and {@code @Provides} methods into declarations. */
public final class Annotated {
  private final Findings findings;
  private final Site site;

  public Annotated(Findings findings, Site site) {
    this.findings = findings;
    this.site = site;
  }

  /** The key's own class, or the one that it names with {@code @ImplementedBy}. */
  public Declaration declare(Key<?> key) {
    Class<?> type = key.rawType();
    Lifetime lifetime = Lifetime.TRANSIENT;
    try {
      type = implementation(type);
      lifetime = lifetime(type.getAnnotations(), Types.name(type));
      Annotation provider = Mark.UNSERVED.in(type.getAnnotations());
      if (provider != null && provider.annotationType().getSimpleName().equals("ProvidedBy")) {
        fault(
            Types.name(type),
            "is marked @"
                + provider.annotationType().getName()
                + ", which Tenon cannot honour.\nRegister a Factory that calls that provider.");
      }
    } catch (RuntimeException | Error e) {
      fault(Types.name(type), "cannot be read. " + Unreadable.explain(e));
    }
    return new Declaration(key, lifetime, new Recipe.Construct(type), site);
  }

  /** The class that stands for this one. */
  public static Class<?> implementation(Class<?> type) {
    Annotation pointer = Mark.IMPLEMENTED_BY.in(type.getAnnotations());
    return pointer == null ? type : (Class<?>) requireNonNull(Mark.attribute(pointer, "value"));
  }

  public void addProvidesMethods(Map<Key<?>, Declaration> services, Object module) {
    try {
      addAll(services, module);
    } catch (RuntimeException | Error e) {
      moduleFault(Types.name(module.getClass()), "cannot be read. " + Unreadable.explain(e));
    }
  }

  private void addAll(Map<Key<?>, Declaration> services, Object module) {
    List<Method> methods = providesMethods(module.getClass());
    if (methods.isEmpty() && !(module instanceof ContainerModule)) {
      findings.faults.add(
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
    findings.warnings.addAll(Ignored.inModule(module.getClass(), site));
    Map<Key<?>, Method> provided = new HashMap<>();
    for (Method method : methods) {
      Declaration declaration = declare(module, method);
      if (declaration == null) {
        continue;
      }
      Method twin = provided.put(declaration.key(), method);
      if (twin != null
          && method.getDeclaringClass().isAssignableFrom(twin.getDeclaringClass())
              == twin.getDeclaringClass().isAssignableFrom(method.getDeclaringClass())) {
        // They are of one class or of unrelated ones, so neither is "last".
        moduleFault(
            Types.signature(twin) + " and " + Types.signature(method),
            "both provide " + declaration.key() + ".\nGive one a qualifier, or remove it.");
      }
      services.put(declaration.key(), declaration);
    }
  }

  /** A marked override takes the place of its parent. An unmarked one is reached through it. */
  private List<Method> providesMethods(Class<?> module) {
    List<Method> methods = new ArrayList<>();
    for (Class<?> type : Hierarchy.ancestry(module)) {
      for (Method inherited : List.copyOf(methods)) {
        Method override = Hierarchy.overrideIn(type, inherited);
        Annotation[] marks = override == null ? new Annotation[0] : override.getAnnotations();
        if (Mark.PROVIDES.in(marks) != null) {
          methods.remove(inherited);
        } else if (Mark.SINGLETON.in(marks) != null
            || Mark.SCOPED.in(marks) != null
            || !QualifierValue.among(marks).isEmpty()) {
          moduleFault(
              Types.signature(requireNonNull(override)),
              "has a lifetime or a qualifier that would be ignored.\nMark it @Provides, like the method that it overrides.");
        }
      }
      for (Method method : Hierarchy.annotatedMethods(type)) {
        if (Mark.PROVIDES.in(method.getAnnotations()) != null) {
          methods.add(method);
        }
      }
    }
    return methods;
  }

  private @Nullable Declaration declare(Object module, Method method) {
    Type type =
        Types.resolve(method.getGenericReturnType(), Hierarchy.variables(module.getClass()));
    // Guice's @Provides gives the stage itself.
    boolean async =
        CompletionStage.class.isAssignableFrom(Types.raw(type))
            && method.isAnnotationPresent(Provides.class);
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
      moduleFault("@Provides method " + Types.signature(method), fault);
      return null;
    }
    Key<?> key = qualifiers.isEmpty() ? Key.of(type) : Key.of(type).qualifiedBy(qualifiers.get(0));
    return new Declaration(
        key,
        lifetime(method.getAnnotations(), Types.signature(method)),
        new Recipe.Provide(module, method, async),
        site);
  }

  private Lifetime lifetime(Annotation[] annotations, String name) {
    boolean singleton = Mark.SINGLETON.in(annotations) != null;
    boolean scoped = Mark.SCOPED.in(annotations) != null;
    if (singleton && scoped) {
      fault(name, "is marked both @Singleton and @Scoped.\nKeep one.");
    }
    Lifetime lifetime =
        singleton ? Lifetime.SINGLETON : scoped ? Lifetime.SCOPED : Lifetime.TRANSIENT;
    for (Annotation annotation : annotations) {
      Class<? extends Annotation> type = annotation.annotationType();
      if (Mark.SCOPE.covers(annotation) && type.isAnnotationPresent(jakarta.inject.Scope.class)) {
        fault(
            name,
            "is marked with the unknown scope @"
                + type.getSimpleName()
                + ".\nUse @Singleton or @Scoped.");
      } else if (Mark.SCOPE.covers(annotation)
          || (lifetime == Lifetime.TRANSIENT && Mark.COMPONENT.covers(annotation))) {
        findings.warnings.add(
            name
                + ", registered at "
                + site
                + ", is marked @"
                + type.getName()
                + ", whose scope Tenon does not know, so it is "
                + lifetime.name().toLowerCase(Locale.ROOT)
                + ". Use @Singleton or @Scoped, or register it with addSingleton or addScoped.");
      }
    }
    return lifetime;
  }

  private void fault(String name, String text) {
    findings.faults.add(name + ", registered at " + site + ", " + text);
  }

  private void moduleFault(String name, String text) {
    findings.faults.add(name + ", installed at " + site + ", " + text);
  }
}
