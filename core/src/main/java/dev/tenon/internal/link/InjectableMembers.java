package dev.tenon.internal.link;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.Fresh;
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
  /** A field or a method, with its own annotations and those of its Kotlin property. */
  @SuppressWarnings("ArrayRecordComponent") // Reflection's arrays, which nothing changes.
  record InjectedMember(Member member, Annotation[] annotations) {}

  /** By Jakarta Dependency Injection 2.0: superclass first, and fields before methods. */
  final List<InjectedMember> injected = new ArrayList<>(0);

  /** Null for an object that the caller created. */
  private final @Nullable Constructor<?> constructor;

  private final Class<?> type;
  private final ServiceNode node;
  private final Set<Class<? extends Annotation>> supplied;
  private final ErrorCollector errors;
  private final ForeignAnnotations foreign;

  /** The fields that have annotations, and are not injected. */
  private final List<InjectedMember> plainFields = new ArrayList<>(0);

  InjectableMembers(
      Class<?> type,
      @Nullable Constructor<?> constructor,
      ServiceNode node,
      Set<Class<? extends Annotation>> supplied,
      ForeignAnnotations foreign,
      ErrorCollector errors) {
    this.foreign = foreign;
    this.constructor = constructor;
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
    for (int i = 0; i < plainFields.size(); i++) {
      refuseIfMisplaced((Field) plainFields.get(i).member, plainFields.get(i).annotations);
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
      if (!isAccessor(methods.get(i))) {
        addIfInjected(methods.get(i), annotations(methods.get(i), kotlin));
      }
    }
  }

  private void scanDefaultMethods() {
    for (Class<?> step : TypeHierarchy.supertypes(type)) {
      if (step.isInterface() && step.getClassLoader() != null) {
        for (Method method : TypeHierarchy.readableMethods(step)) {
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
      plainFields.add(new InjectedMember(field, annotations));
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

  /** A generated constructor, such as Lombok's, leaves the annotation on the field. */
  private void refuseIfMisplaced(Field field, Annotation[] annotations) {
    if (Modifier.isStatic(field.getModifiers()) || field.getDeclaringClass() != type) {
      return;
    }
    boolean isValue =
        Arrays.stream(annotations).anyMatch(mark -> supplied.contains(mark.annotationType()));
    for (Annotation annotation : annotations) {
      if (decidesValue(annotation, isValue)
          && !isOnAParameter(annotation)
          && !foreign.isAllowed(annotation, type)) {
        String name = annotation.annotationType().getName();
        errors.add(
            node,
            "@"
                + name
                + " on the field "
                + Types.name(type)
                + "."
                + field.getName()
                + " has no effect, as the field is not injected.",
            "Put it on the constructor's parameter too, or mark the field @Inject."
                + (type.isRecord()
                    ? ""
                    : "\nWith Lombok, add \"lombok.copyableAnnotations += "
                        + name
                        + "\" to lombok.config.")
                + ForeignAnnotations.howToAllow(annotation));
      }
    }
  }

  /** Beside a supplied value, so do its constraints and the other annotations of Tenon's. */
  private boolean decidesValue(Annotation annotation, boolean besideSupplied) {
    KnownAnnotation meaning = KnownAnnotation.of(annotation);
    return KnownAnnotation.isQualifier(annotation)
        || meaning == KnownAnnotation.NEEDS_SUPPLIER
        || meaning == KnownAnnotation.ASSISTED
        || annotation instanceof Fresh
        || supplied.contains(annotation.annotationType())
        || (besideSupplied
            && (KnownAnnotation.isConstraint(annotation)
                || annotation.annotationType().getName().startsWith("dev.tenon.")));
  }

  private boolean isOnAParameter(Annotation annotation) {
    if (constructor == null) {
      return true;
    }
    List<Annotation[]> places =
        new ArrayList<>(List.of(KotlinClasses.annotated(constructor).getParameterAnnotations()));
    for (InjectedMember each : injected) {
      if (each.member instanceof Method setter) {
        places.add(each.annotations);
        places.addAll(List.of(setter.getParameterAnnotations()));
      }
    }
    return places.stream().anyMatch(marks -> Arrays.asList(marks).contains(annotation));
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
