package dev.tenon.endpoints.internal.routes;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.Types;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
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
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the classes and methods whose guard annotations apply to a service. */
final class GuardSources {
  private GuardSources() {}

  /** The service's type, its class or method, and whatever those extend or are overridden by. */
  static Set<AnnotatedElement> declared(ServiceGraph.Service service) {
    Set<AnnotatedElement> sources =
        new LinkedHashSet<>(Controllers.ancestry(service.key().rawType()));
    AnnotatedElement declaration = service.declaration().orElse(null);
    Class<?> receiver = ((ServiceDetails) service).receiverClass();
    if (declaration instanceof Class<?> type) {
      sources.addAll(Controllers.ancestry(type));
    } else if (declaration instanceof Method method && receiver != null) {
      sources.addAll(versions(method, receiver));
    }
    return sources;
  }

  /** The methods in {@code receiver}'s ancestry that one call of {@code method} stands for. */
  static List<Method> versions(Method method, Class<?> receiver) {
    Map<Type, Type> variables = Hierarchy.variables(receiver);
    List<Class<?>> parameters = parameters(method, variables);
    return Controllers.ancestry(receiver).stream()
        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
        .filter(other -> !other.isSynthetic() && other.getName().equals(method.getName()))
        .filter(
            other ->
                Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                    || parameters(other, variables).equals(parameters))
        .toList();
  }

  private static List<Class<?>> parameters(Method method, Map<Type, Type> variables) {
    return Arrays.stream(method.getGenericParameterTypes())
        .<Class<?>>map(type -> Types.raw(Types.resolve(type, variables)))
        .toList();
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
      Controllers.ancestry(service.key().rawType()).forEach(sources::remove);
    }
    return sources;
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
      Hierarchy.variables(type)
          .forEach(
              (variable, argument) -> {
                TypeVariable<?> declared = (TypeVariable<?>) variable;
                if ((first || declared.getGenericDeclaration() == raw)
                    && handsOut(declared, new HashSet<>())) {
                  contents.add(argument);
                }
              });
      contents.sort(Comparator.comparing(Type::getTypeName));
    }

    for (Type content : contents) {
      sources.addAll(Controllers.ancestry(Types.raw(content)));
      addContents(content, seen, sources);
    }
  }

  /** Whether a member's result has this type, which is not so for a {@code Comparator<T>}. */
  private static boolean handsOut(TypeVariable<?> variable, Set<Type> seen) {
    if (!seen.add(variable)) {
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
                      && handsOut(Types.raw(generic).getTypeParameters()[i], seen));
    }
    if (type instanceof GenericArrayType array) {
      return holds(array.getGenericComponentType(), variable, seen);
    }
    return type instanceof WildcardType wildcard
        ? holds(wildcard.getUpperBounds()[0], variable, seen)
        : type.equals(variable);
  }
}
