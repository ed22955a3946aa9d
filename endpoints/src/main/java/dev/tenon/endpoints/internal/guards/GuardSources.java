package dev.tenon.endpoints.internal.guards;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the classes and methods whose guard annotations apply to a service. */
final class GuardSources {
  private GuardSources() {}

  /**
   * The service's type, its class, instance or method, its helpers, and whatever those extend or
   * are overridden by.
   */
  static Set<AnnotatedElement> declared(ServiceGraph.Service service) {
    Set<AnnotatedElement> sources =
        new LinkedHashSet<>(TypeHierarchy.supertypes(service.key().rawType()));
    AnnotatedElement declaration = service.declaration().orElse(null);
    ServiceDetails details = (ServiceDetails) service;
    if (declaration instanceof Class<?> type) {
      sources.addAll(TypeHierarchy.supertypes(type));
    } else if (declaration instanceof Method method) {
      sources.addAll(TypeHierarchy.overrideChain(method, requireNonNull(details.receiverClass())));
    }
    Object instance = details.instance();
    if (instance != null) {
      sources.addAll(TypeHierarchy.supertypes(instance.getClass()));
    }
    details.helperClasses().forEach(helper -> sources.addAll(TypeHierarchy.supertypes(helper)));
    return sources;
  }

  /**
   * The classes that a service's type wraps, as {@code Optional<Payroll>} wraps {@code Payroll},
   * with their supertypes. A class that Tenon constructs has none: it gets what it holds by
   * injection, and the graph shows that.
   */
  static Set<AnnotatedElement> wrapped(ServiceGraph.Service service) {
    Set<AnnotatedElement> sources = new LinkedHashSet<>();
    if (!(service.declaration().orElse(null) instanceof Class<?>)) {
      addContents(service.key().type(), new HashSet<>(), sources);
      TypeHierarchy.supertypes(service.key().rawType()).forEach(sources::remove);
    }
    return sources;
  }

  /** Whether it wraps a class that can have subclasses with other guards. */
  static boolean mayWrapSubclasses(ServiceGraph.Service service) {
    // The guards of a class that is wrapped as itself are in the route's plan already.
    return wrapsOpenClass(service.key().type());
  }

  private static boolean wrapsOpenClass(Type type) {
    Class<?> raw = Types.raw(type);
    if (raw.isArray()) {
      return wrapsOpenClass(
          type instanceof GenericArrayType array
              ? array.getGenericComponentType()
              : raw.componentType());
    }
    if (type instanceof ParameterizedType generic && raw.getClassLoader() == null) {
      return Arrays.stream(generic.getActualTypeArguments()).anyMatch(GuardSources::wrapsOpenClass);
    }
    return !Modifier.isFinal(raw.getModifiers());
  }

  private static void addContents(Type type, Set<Object> seen, Set<AnnotatedElement> sources) {
    Class<?> raw = Types.raw(type);
    List<Type> contents = new ArrayList<>();
    if (raw.isArray()) {
      contents.add(
          type instanceof GenericArrayType array
              ? array.getGenericComponentType()
              : raw.componentType());
    } else if (type instanceof WildcardType wildcard) {
      contents.add(wildcard.getUpperBounds()[0]);
    } else if (type instanceof ParameterizedType || seen.add(raw)) {
      // A supertype's arguments can grow without end, so only the key's own are followed twice.
      boolean first = type instanceof Class<?> || seen.add(raw);
      TypeHierarchy.typeArguments(type)
          .forEach(
              (variable, argument) -> {
                TypeVariable<?> declared = (TypeVariable<?>) variable;
                if ((first || declared.getGenericDeclaration() == raw)
                    && isExposed(declared, new HashSet<>())) {
                  contents.add(argument);
                }
              });
      contents.sort(Comparator.comparing(Type::getTypeName));
    }

    for (Type content : contents) {
      sources.addAll(TypeHierarchy.supertypes(Types.raw(content)));
      addContents(content, seen, sources);
    }
  }

  /** Whether a member's result has this type, which is not so for a {@code Comparator<T>}. */
  private static boolean isExposed(TypeVariable<?> variable, Set<Type> seen) {
    // A Class<T> only names the type, whatever its cast and newInstance return.
    if (variable.getGenericDeclaration() == Class.class || !seen.add(variable)) {
      return false;
    }
    Class<?> owner = (Class<?>) variable.getGenericDeclaration();
    try {
      return Stream.of(
              Arrays.stream(owner.getDeclaredMethods()).map(Method::getGenericReturnType),
              Arrays.stream(owner.getDeclaredFields()).map(Field::getGenericType),
              Arrays.stream(owner.getGenericInterfaces()),
              Stream.ofNullable(owner.getGenericSuperclass()))
          .flatMap(types -> types)
          .anyMatch(result -> holds(result, variable, seen));
    } catch (LinkageError | TypeNotPresentException unreadable) {
      return true;
    }
  }

  private static boolean holds(Type type, TypeVariable<?> variable, Set<Type> seen) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return IntStream.range(0, arguments.length)
          .anyMatch(
              i ->
                  holds(arguments[i], variable, seen)
                      && isExposed(Types.raw(generic).getTypeParameters()[i], seen));
    }
    if (type instanceof GenericArrayType array) {
      return holds(array.getGenericComponentType(), variable, seen);
    }
    return type instanceof WildcardType wildcard
        ? holds(wildcard.getUpperBounds()[0], variable, seen)
        : type.equals(variable);
  }
}
