package dev.tenon.internal.link;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the members of one class that the container injects, and reports those it cannot. */
final class InjectableMembers {
  /** By Jakarta Dependency Injection 2.0: superclass first, and fields before methods. */
  final List<InjectedMember> injected = new ArrayList<>(0);

  private final Class<?> type;
  private final ServiceNode node;
  private final Set<Class<? extends Annotation>> supplied;
  private final ErrorCollector errors;
  private final ForeignAnnotations foreign;

  private @Nullable UnusedFieldAnnotations unused;

  /** The constructor is null for an object that the caller created. */
  InjectableMembers(
      Class<?> type,
      @Nullable Constructor<?> constructor,
      ServiceNode node,
      Set<Class<? extends Annotation>> supplied,
      ForeignAnnotations foreign,
      ErrorCollector errors) {
    this.foreign = foreign;
    this.type = type;
    this.node = node;
    this.supplied = supplied;
    this.errors = errors;
    boolean hasInterfaces = false;
    for (Class<?> step : TypeHierarchy.superclasses(type)) {
      if (step != Record.class) {
        scan(step);
        hasInterfaces |= step.getInterfaces().length > 0;
      }
    }
    if (hasInterfaces) {
      scanDefaultMethods();
    }
    if (unused != null) {
      unused.refuseMisplaced(constructor, injected);
    }
  }

  private void scan(Class<?> step) {
    boolean kotlin = KotlinClasses.isKotlin(step);
    for (Field field : step.getDeclaredFields()) {
      Annotation[] annotations = annotations(field, kotlin);
      if (annotations.length > 0 && isInjected(field, annotations)) {
        injected.add(new InjectedMember(field, annotations));
      }
    }
    List<Method> methods = TypeHierarchy.annotatedMethods(step);
    for (int i = 0; i < methods.size(); i++) {
      // A record's accessors repeat the annotations of its components.
      if (isAccessor(methods.get(i))) {
        noteUnused(methods.get(i), methods.get(i).getDeclaredAnnotations());
      } else {
        addIfInjected(methods.get(i), annotations(methods.get(i), kotlin));
      }
    }
  }

  private void scanDefaultMethods() {
    for (Class<?> step : TypeHierarchy.supertypes(type)) {
      if (step.isInterface()) {
        for (Method method : TypeHierarchy.readableAnnotatedMethods(step)) {
          Annotation[] annotations = method.getDeclaredAnnotations();
          if (method.isDefault()
              && KnownAnnotation.marksInjection(annotations)
              && isLastOverride(method)) {
            addIfInjected(method, annotations);
          }
        }
      }
    }
  }

  private boolean isLastOverride(Method method) {
    List<Method> chain = TypeHierarchy.overrideChain(method, type);
    return chain.get(chain.size() - 1).equals(method);
  }

  private static <M extends AnnotatedElement & Member> Annotation[] annotations(
      M member, boolean kotlin) {
    Annotation[] own = member.getDeclaredAnnotations();
    if (!kotlin || own.length == 0) {
      return own;
    }
    List<Annotation> all = new ArrayList<>(Arrays.asList(own));
    all.addAll(KotlinMembers.ofProperty(member));
    return all.stream().distinct().toArray(Annotation[]::new);
  }

  private boolean isAccessor(Method method) {
    return type.isRecord()
        && method.getParameterCount() == 0
        && Arrays.stream(type.getRecordComponents())
            .anyMatch(component -> component.getAccessor().equals(method));
  }

  private void addIfInjected(Method method, Annotation[] annotations) {
    // Without parameters, a method that is marked both ways runs once, after the injection.
    boolean runsLater =
        method.getParameterCount() == 0
            && KnownAnnotation.POST_CONSTRUCT.findIn(annotations) != null;
    if (KnownAnnotation.marksInjection(annotations)
        && !runsLater
        && !isStatic(method, annotations)
        && !isHidden(method, annotations)) {
      injected.add(new InjectedMember(method, annotations));
    }
  }

  /** An override hides a method, but Guice's annotation only yields to one that is marked too. */
  private boolean isHidden(Method method, Annotation[] annotations) {
    if (!TypeHierarchy.isOverridden(method, type)) {
      return false;
    }
    Annotation inject = KnownAnnotation.INJECT.findIn(annotations);
    if (inject == null || !inject.annotationType().getName().equals("com.google.inject.Inject")) {
      return true;
    }
    for (Class<?> step : TypeHierarchy.superclasses(type)) {
      Method override = TypeHierarchy.overrideIn(step, method);
      if (override != null && KnownAnnotation.INJECT.findIn(override.getAnnotations()) != null) {
        return true;
      }
    }
    return false;
  }

  private boolean isInjected(Field field, Annotation[] annotations) {
    boolean marked = KnownAnnotation.INJECT.findIn(annotations) != null;
    boolean decided = KnownAnnotation.NEEDS_SUPPLIER.findIn(annotations) != null;
    for (Annotation annotation : annotations) {
      decided |= supplied.contains(annotation.annotationType());
    }
    boolean isFinal = Modifier.isFinal(field.getModifiers());
    if (!marked && (isFinal || !decided)) {
      noteUnused(field, annotations);
    }
    if (!(marked || decided) || isStatic(field, annotations)) {
      return false;
    }
    if (isFinal && marked && !field.getDeclaringClass().isRecord()) {
      errors.add(
          node,
          "The field " + field.getName() + " of " + node + " is final, so it cannot be injected.",
          "Take it as a constructor parameter, remove final, or register a Factory.");
    }
    return !isFinal;
  }

  private void noteUnused(Member member, Annotation[] annotations) {
    if (!Modifier.isStatic(member.getModifiers())) {
      if (unused == null) {
        unused = new UnusedFieldAnnotations(type, node, supplied, foreign, errors);
      }
      unused.add(member, annotations);
    }
  }

  /** Refuses a static member: it would be shared by all containers, and so by all tests. */
  private boolean isStatic(Member member, Annotation[] annotations) {
    if (!Modifier.isStatic(member.getModifiers())) {
      return false;
    }
    Annotation mark =
        requireNonNullElse(KnownAnnotation.INJECT.findIn(annotations), annotations[0]);
    if (!foreign.isAllowed(mark, type)) {
      errors.add(
          node,
          "The static member "
              + Types.name(member.getDeclaringClass())
              + "."
              + member.getName()
              + " would not be injected.",
          "Make it an instance member." + ForeignAnnotations.howToAllow(mark));
    }
    return true;
  }
}
