package dev.tenon.internal.link;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor of a class, and refuses one with parameters that nobody wrote. */
public final class ConstructorSelector {
  private static final String MAKE_STATIC = "Make it a static class, or register a Factory.";

  private final Map<Class<?>, Constructor<?>> chosen;
  private final ErrorCollector errors;

  ConstructorSelector(Map<Class<?>, Constructor<?>> chosen, ErrorCollector errors) {
    this.chosen = chosen;
    this.errors = errors;
  }

  /** Null after an error. */
  @Nullable Constructor<?> select(Class<?> type, ServiceNode node) {
    List<Constructor<?>> candidates = candidates(type, node);
    if (candidates.size() <= 1) {
      return candidates.isEmpty() ? null : candidates.get(0);
    }
    boolean marked = isMarked(candidates.get(0));
    for (Constructor<?> candidate : candidates) {
      // Kotlin adds one for a constructor whose parameters all have defaults. Nobody chose that.
      if (!marked
          && candidates.stream().noneMatch(KotlinClasses::hasDefaults)
          && candidate.getParameterCount() == 0
          && !Modifier.isPrivate(candidate.getModifiers())) {
        return candidate;
      }
    }
    errors.add(
        node,
        Types.name(type)
            + " has "
            + candidates.size()
            + " constructors"
            + (marked ? " that are" : ", and none is")
            + " marked @Inject.",
        "Mark exactly one with @jakarta.inject.Inject, choose one with useConstructor, or register a Factory:"
            + list(candidates));
    return null;
  }

  /** Returns the signatures, each on a line of its own. */
  public static String list(List<Constructor<?>> constructors) {
    return constructors.stream()
        .map(constructor -> "\n  " + Types.signature(constructor))
        .sorted()
        .collect(Collectors.joining());
  }

  /** The chosen constructor, or the marked ones, or else all. Empty after an error. */
  List<Constructor<?>> candidates(Class<?> type, ServiceNode node) {
    int modifiers = type.getModifiers();
    if (Modifier.isAbstract(modifiers) || type.isEnum()) {

      errors.add(
          node,
          Types.name(type) + " is " + kindOf(type) + ", so it cannot be constructed.",
          "Register it with an implementation class, a Factory or an instance.");
      return List.of();
    }
    boolean isStatic = Modifier.isStatic(modifiers);
    if (!isStatic && (type.isMemberClass() || type.isAnonymousClass())) {
      errors.add(
          node,
          Types.name(type) + " is an inner class, so it needs an enclosing object.",
          MAKE_STATIC);
      return List.of();
    }
    Constructor<?>[] all = type.getDeclaredConstructors();
    if (type.isSynthetic() || (isLocal(type) && captures(type, all))) {
      errors.add(
          node,
          Types.name(type) + " is a local class that captures variables or its enclosing object.",
          MAKE_STATIC);
      return List.of();
    }
    if (all.length == 1) {
      return List.of(all[0]);
    }
    if (chosen.containsKey(type)) {
      return List.of(chosen.get(type));
    }
    List<Constructor<?>> written = Arrays.stream(all).filter(c -> !c.isSynthetic()).toList();
    List<Constructor<?>> marked = written.stream().filter(ConstructorSelector::isMarked).toList();
    return marked.isEmpty()
        ? KotlinMembers.withoutNoArgOverload(written)
        : KotlinMembers.withoutMarkedOverloads(marked);
  }

  private static boolean isMarked(Constructor<?> constructor) {
    return KnownAnnotation.INJECT.findIn(
            KotlinClasses.annotated(constructor).getDeclaredAnnotations())
        != null;
  }

  private static boolean isLocal(Class<?> type) {
    return !type.isRecord() && (type.isLocalClass() || type.isAnonymousClass());
  }

  // A class file need not mark its hidden parameters, so each trace of them counts.
  private static boolean captures(Class<?> type, Constructor<?>[] constructors) {
    for (Class<?> step : TypeHierarchy.superclasses(type)) {
      for (Field field : isLocal(step) ? step.getDeclaredFields() : new Field[0]) {
        if (field.isSynthetic()
            && !Modifier.isStatic(field.getModifiers())
            && field.getName().matches("(this|val|)\\$.+")) {
          return true;
        }
      }
    }
    Method home = type.getEnclosingMethod();
    boolean mayHaveOuter = home == null || !Modifier.isStatic(home.getModifiers());
    for (Constructor<?> constructor : constructors) {
      Parameter[] parameters = constructor.getParameters();
      if (parameters.length != constructor.getGenericParameterTypes().length
          || Arrays.stream(parameters).anyMatch(p -> p.isSynthetic() || p.isImplicit())
          || KotlinMembers.addedParameters(constructor)
          || (mayHaveOuter
              && parameters.length > 0
              && parameters[0].getType() == type.getEnclosingClass())) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the class with the type arguments that make it a {@code wanted}, or null after an
   * error.
   */
  static @Nullable Type specialize(
      Class<?> type, Type wanted, ServiceNode node, ErrorCollector errors) {
    Type exact = type == Types.raw(wanted) ? wanted : TypeHierarchy.specialize(type, wanted);
    if (exact == null) {
      errors.add(
          node,
          Types.name(type) + " is not a " + Types.name(wanted) + ".",
          "Register a class that extends or implements it, with the same type arguments.");
    }
    return exact;
  }

  private static String kindOf(Class<?> type) {
    if (type.isInterface()) {
      return "an interface";
    }
    if (type.isEnum()) {
      return "an enum";
    }
    return type.isArray() ? "an array" : "abstract";
  }
}
