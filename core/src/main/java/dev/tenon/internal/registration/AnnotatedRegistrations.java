package dev.tenon.internal.registration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.ContainerModule;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Provides;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinDeclaration;
import dev.tenon.internal.support.KotlinMetadata;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.LifetimeAnnotations;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.ReflectionErrors;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns lifetime annotations and {@code @Provides} methods into declarations. */
public final class AnnotatedRegistrations {
  private final Set<String> errors;
  private final RegistrationSource source;

  public AnnotatedRegistrations(Set<String> errors, RegistrationSource source) {
    this.errors = errors;
    this.source = source;
  }

  /** The key's own class, or the one that it names with {@code @ImplementedBy}. */
  public Declaration declare(Key<?> key) {
    Class<?> type = key.rawType();
    Lifetime lifetime = Lifetime.TRANSIENT;
    try {
      type = implementation(type);
      lifetime = lifetime(type.getAnnotations(), Types.name(type));
      Annotation provider = KnownAnnotation.NEEDS_SUPPLIER.findIn(type.getAnnotations());
      if (provider != null && provider.annotationType().getSimpleName().equals("ProvidedBy")) {
        addError(
            Types.name(type),
            "is marked @"
                + provider.annotationType().getName()
                + ", which Tenon does not support.\nRegister a Factory that calls that provider.");
      }
    } catch (RuntimeException | Error e) {
      addError(Types.name(type), "cannot be read. " + ReflectionErrors.explain(e));
    }
    return new Declaration(key, lifetime, new ConstructorTarget(type), source);
  }

  /** The class that stands for this one. */
  public static Class<?> implementation(Class<?> type) {
    Annotation pointer = KnownAnnotation.IMPLEMENTED_BY.findIn(type.getAnnotations());
    return pointer == null
        ? type
        : (Class<?>) requireNonNull(KnownAnnotation.attribute(pointer, "value"));
  }

  public void addProvidesMethods(Map<Key<?>, Declaration> services, Object module) {
    try {
      addAll(services, module);
    } catch (RuntimeException | Error e) {
      addModuleError(
          Types.name(module.getClass()), "cannot be read. " + ReflectionErrors.explain(e));
    }
  }

  private void addAll(Map<Key<?>, Declaration> services, Object module) {
    List<Method> methods = providesMethods(module.getClass());
    if (methods.isEmpty() && !(module instanceof ContainerModule)) {
      errors.add(
          module instanceof Class<?> type
              ? "install("
                  + Types.name(type)
                  + ".class) at "
                  + source
                  + " was given a class.\nPass an object of it."
              : Types.name(module.getClass())
                  + ", installed at "
                  + source
                  + ", registers nothing.\nImplement ContainerModule, or mark its methods @dev.tenon.Provides.");
    }
    if (!(module instanceof ContainerModule) && hasGuiceBindings(module.getClass())) {
      addModuleError(
          Types.name(module.getClass()),
          "is a Guice module, whose configure method would not run.\nInstall TenonGuice.modules(...) of tenon-guice, or move its bindings to a ContainerModule.");
    }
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
        addModuleError(
            Types.signature(twin) + " and " + Types.signature(method),
            "both provide " + declaration.key() + ".\nGive one a qualifier, or remove it.");
      }
      services.put(declaration.key(), declaration);
    }
  }

  private static boolean hasGuiceBindings(Class<?> module) {
    boolean isGuiceModule = false;
    boolean configures = false;
    for (Class<?> type : TypeHierarchy.supertypes(module)) {
      isGuiceModule |= type.getName().equals("com.google.inject.Module");
      if (isGuiceModule && !type.getName().startsWith("com.google.inject.")) {
        for (Method method : type.getDeclaredMethods()) {
          configures |= method.getName().equals("configure");
        }
      }
    }
    return configures;
  }

  /** A marked override takes the place of its parent. An unmarked one is reached through it. */
  private List<Method> providesMethods(Class<?> module) {
    List<Method> methods = new ArrayList<>();
    for (Class<?> type : TypeHierarchy.supertypes(module)) {
      for (Method inherited : List.copyOf(methods)) {
        Method override = TypeHierarchy.overrideIn(type, inherited);
        Annotation[] marks = override == null ? new Annotation[0] : override.getAnnotations();
        if (KnownAnnotation.PROVIDES.findIn(marks) != null) {
          methods.remove(inherited);
        } else if (KnownAnnotation.SINGLETON.findIn(marks) != null
            || KnownAnnotation.SCOPED.findIn(marks) != null
            || !QualifierValue.among(marks).isEmpty()) {
          addModuleError(
              Types.signature(requireNonNull(override)),
              "has a lifetime or a qualifier that would be ignored.\nMark it @Provides, like the method that it overrides.");
        }
      }
      for (Method method : TypeHierarchy.annotatedMethods(type)) {
        if (KnownAnnotation.PROVIDES.findIn(method.getAnnotations()) != null) {
          methods.add(method);
        }
      }
    }
    return methods;
  }

  private @Nullable Declaration declare(Object module, Method method) {
    Type type =
        Types.resolve(
            method.getGenericReturnType(), TypeHierarchy.typeArguments(module.getClass()));
    KotlinValueClass valueClass = providedValueClass(method);
    if (valueClass != null) {
      type = valueClass.type();
    }
    // Guice's @Provides gives the stage itself.
    boolean async =
        CompletionStage.class.isAssignableFrom(Types.raw(type))
            && method.isAnnotationPresent(Provides.class);
    if (async) {
      type =
          requireNonNull(
              Types.unwrap(
                  TypeHierarchy.asSupertype(type, CompletionStage.class), CompletionStage.class));
    }
    List<Annotation> qualifiers = QualifierValue.among(method.getAnnotations());
    String problem = null;
    if (type == void.class) {
      problem = "returns nothing.\nReturn the service that it provides.";
    } else if (Types.hasVariable(type)) {
      problem =
          "provides "
              + Types.name(type)
              + ", which is unknown at run time.\nSpell out the type that it returns.";
    } else if (qualifiers.size() > 1) {
      problem = "has more than one qualifier.\nKeep one.";
    }
    if (problem != null) {
      addModuleError("@Provides method " + Types.signature(method), problem);
      return null;
    }
    Key<?> key = qualifiers.isEmpty() ? Key.of(type) : Key.of(type).qualifiedBy(qualifiers.get(0));
    return new Declaration(
        key,
        lifetime(method.getAnnotations(), Types.signature(method)),
        new ProvidesTarget(module, method, async),
        source);
  }

  /** Returns the Kotlin value class whose underlying value the method returns, or null. */
  public static @Nullable KotlinValueClass providedValueClass(Method method) {
    KotlinDeclaration function = KotlinMetadata.of(method);
    return function == null
        ? null
        : function.type().valueClassBehind(method.getReturnType(), method.getDeclaringClass());
  }

  private Lifetime lifetime(Annotation[] annotations, String name) {
    boolean singleton = KnownAnnotation.SINGLETON.findIn(annotations) != null;
    boolean scoped = KnownAnnotation.SCOPED.findIn(annotations) != null;
    if (singleton && scoped) {
      addError(
          name,
          "is marked both @Singleton and @Scoped.\nKeep one, or register it with addSingleton or addScoped.");
    }
    for (Annotation annotation : annotations) {
      if (LifetimeAnnotations.isUnknownScope(annotation)) {
        addError(
            name,
            "is marked with the unknown scope @"
                + annotation.annotationType().getSimpleName()
                + ".\nUse @Singleton or @Scoped, or register it with addSingleton or addScoped.");
      }
    }
    return requireNonNullElse(LifetimeAnnotations.among(annotations), Lifetime.TRANSIENT);
  }

  private void addError(String name, String text) {
    errors.add(name + ", registered at " + source + ", " + text);
  }

  private void addModuleError(String name, String text) {
    errors.add(name + ", installed at " + source + ", " + text);
  }
}
