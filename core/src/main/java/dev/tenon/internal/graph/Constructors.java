package dev.tenon.internal.graph;

import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor of a class, and refuses one with parameters that nobody wrote. */
final class Constructors {
  private static final String MAKE_STATIC = "Make it a static class, or register a Factory.";

  private Constructors() {}

  /** Null after a fault. */
  static @Nullable Constructor<?> choose(Class<?> type, Node node, Faults faults) {
    List<Constructor<?>> candidates = candidates(type, node, faults);
    if (candidates.size() <= 1) {
      return candidates.isEmpty() ? null : candidates.get(0);
    }
    boolean marked = isMarked(candidates.get(0));
    faults.add(
        node,
        Types.name(type)
            + " has "
            + candidates.size()
            + " constructors"
            + (marked ? " that are" : ", and none is")
            + " marked @Inject.",
        "Mark exactly one with @jakarta.inject.Inject, or register a Factory:"
            + candidates.stream()
                .map(constructor -> "\n  " + Types.signature(constructor))
                .sorted()
                .collect(Collectors.joining()));
    return null;
  }

  /** The marked constructors, or else all. Empty after a fault. */
  static List<Constructor<?>> candidates(Class<?> type, Node node, Faults faults) {
    int modifiers = type.getModifiers();
    if (Modifier.isAbstract(modifiers) || type.isEnum()) {
      String kind =
          type.isInterface()
              ? "an interface"
              : type.isEnum() ? "an enum" : type.isArray() ? "an array" : "abstract";
      faults.add(
          node,
          Types.name(type) + " is " + kind + ", so it cannot be constructed.",
          "Register it with an implementation class, a Factory or an instance.");
      return List.of();
    }
    boolean isStatic = Modifier.isStatic(modifiers);
    if (!isStatic && (type.isMemberClass() || type.isAnonymousClass())) {
      faults.add(
          node,
          Types.name(type) + " is an inner class, so it needs an enclosing object.",
          MAKE_STATIC);
      return List.of();
    }
    Constructor<?>[] all = type.getDeclaredConstructors();
    if (type.isSynthetic() || (isLocal(type) && captures(type, all))) {
      faults.add(
          node,
          Types.name(type) + " is a local class that captures variables or its enclosing object.",
          MAKE_STATIC);
      return List.of();
    }
    if (all.length == 1) {
      return List.of(all[0]);
    }
    List<Constructor<?>> written = Arrays.stream(all).filter(c -> !c.isSynthetic()).toList();
    List<Constructor<?>> marked = written.stream().filter(Constructors::isMarked).toList();
    return Kotlin.withoutOverloads(marked.isEmpty() ? written : marked, !marked.isEmpty());
  }

  private static boolean isMarked(Constructor<?> constructor) {
    return Mark.INJECT.in(constructor.getDeclaredAnnotations()) != null;
  }

  private static boolean isLocal(Class<?> type) {
    return !type.isRecord() && (type.isLocalClass() || type.isAnonymousClass());
  }

  // A class file need not mark its hidden parameters, so each trace of them counts.
  private static boolean captures(Class<?> type, Constructor<?>[] constructors) {
    for (Class<?> step : Hierarchy.lineage(type)) {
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
          || Kotlin.addedParameters(constructor)
          || (mayHaveOuter
              && parameters.length > 0
              && parameters[0].getType() == type.getEnclosingClass())) {
        return true;
      }
    }
    return false;
  }
}
