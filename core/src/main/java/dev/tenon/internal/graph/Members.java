package dev.tenon.internal.graph;

import dev.tenon.internal.types.Hierarchy;
import dev.tenon.internal.types.Types;
import jakarta.inject.Inject;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the constructor and the injected members of a class, by Jakarta Dependency Injection 2.0.
 */
final class Members {
  private final Set<Class<? extends Annotation>> supplied;
  private final Faults faults;
  private final Set<Member> warned = new HashSet<>();

  Members(Set<Class<? extends Annotation>> supplied, Faults faults) {
    this.supplied = supplied;
    this.faults = faults;
  }

  /** Null after a fault. */
  @Nullable Constructor<?> constructor(Class<?> type, Node node) {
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
      return null;
    }
    if (!Modifier.isStatic(modifiers) && (type.isMemberClass() || type.isAnonymousClass())) {
      faults.add(
          node,
          Types.name(type) + " is an inner class, so it needs an enclosing object.",
          "Make it a static class, or register a Factory.");
      return null;
    }
    Constructor<?>[] all = type.getDeclaredConstructors();
    if (all.length == 1) {
      return all[0];
    }
    List<Constructor<?>> written =
        Arrays.stream(all).filter(constructor -> !constructor.isSynthetic()).toList();
    List<Constructor<?>> marked =
        written.stream()
            .filter(constructor -> constructor.isAnnotationPresent(Inject.class))
            .toList();
    List<Constructor<?>> candidates = marked.isEmpty() ? written : marked;
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    faults.add(
        node,
        Types.name(type)
            + " has "
            + candidates.size()
            + " constructors"
            + (marked.isEmpty() ? ", and none is" : " that are")
            + " marked @Inject.",
        "Mark exactly one with @jakarta.inject.Inject, or register a Factory:"
            + candidates.stream()
                .map(constructor -> "\n  " + Types.signature(constructor))
                .sorted()
                .collect(Collectors.joining()));
    return null;
  }

  /**
   * Fields and methods in injection order: superclass first, and in each class fields before
   * methods.
   */
  List<Member> injected(Class<?> type, Node node) {
    List<Member> members = new ArrayList<>(0);
    for (Class<?> step : Hierarchy.lineage(type)) {
      if (step == Record.class) {
        continue;
      }
      for (Field field : step.getDeclaredFields()) {
        if (isInjected(field, node)) {
          members.add(field);
        }
      }
      for (Method method : Hierarchy.annotatedMethods(step, Inject.class)) {
        // A record's accessors repeat the annotations of its components.
        boolean accessor =
            type.isRecord()
                && method.getParameterCount() == 0
                && Arrays.stream(type.getRecordComponents())
                    .anyMatch(component -> component.getAccessor().equals(method));
        if (!accessor && !isStatic(method) && !Hierarchy.isOverridden(method, type)) {
          members.add(method);
        }
      }
    }
    return members;
  }

  private boolean isInjected(Field field, Node node) {
    boolean marked = false;
    boolean hasSource = false;
    for (Annotation annotation : field.getDeclaredAnnotations()) {
      marked |= annotation instanceof Inject;
      hasSource |= supplied.contains(annotation.annotationType());
      if (annotation.annotationType().getName().equals("javax.inject.Inject")) {
        faults.add(
            node,
            "The field "
                + field.getName()
                + " of "
                + node
                + " is marked with javax.inject.Inject, and would stay null.",
            "Use jakarta.inject.Inject.");
      }
    }
    if (!(marked || hasSource) || isStatic(field)) {
      return false;
    }
    boolean isFinal = Modifier.isFinal(field.getModifiers());
    if (isFinal && marked && !field.getDeclaringClass().isRecord()) {
      faults.add(
          node,
          "The field " + field.getName() + " of " + node + " is final, so it cannot be injected.",
          "Take it as a constructor parameter, or remove final.");
    }
    return !isFinal;
  }

  private boolean isStatic(Member member) {
    boolean isStatic = Modifier.isStatic(member.getModifiers());
    if (isStatic && warned.add(member)) {
      System.getLogger("dev.tenon")
          .log(
              System.Logger.Level.WARNING,
              "The static member "
                  + member.getDeclaringClass().getName()
                  + "."
                  + member.getName()
                  + " is not injected. Make it an instance member.");
    }
    return isStatic;
  }
}
