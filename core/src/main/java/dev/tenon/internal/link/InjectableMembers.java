package dev.tenon.internal.link;

import dev.tenon.Fresh;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.UnsupportedFeatureWarnings;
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

/** Finds the members of one class that the container sets or calls, and reports those it cannot. */
final class InjectableMembers {
  /** A field or a method, with its own annotations and those of its Kotlin property. */
  @SuppressWarnings("ArrayRecordComponent") // Reflection's arrays, which nothing changes.
  record InjectedMember(Member member, Annotation[] annotations) {}

  private static final String SPRING_CALLBACKS = "org.springframework.beans.factory.";

  /** By Jakarta Dependency Injection 2.0: superclass first, and fields before methods. */
  final List<InjectedMember> injected = new ArrayList<>(0);

  // Superclass first.
  final List<Method> postConstruct = new ArrayList<>(0);
  final List<Method> preDestroy = new ArrayList<>(0);

  /** Null for an object that the caller created. */
  private final @Nullable Constructor<?> constructor;

  private final Class<?> type;
  private final ServiceNode node;
  private final Set<Class<? extends Annotation>> supplied;
  private final ErrorCollector errors;
  private boolean isSpringBean;

  InjectableMembers(
      Class<?> type,
      @Nullable Constructor<?> constructor,
      ServiceNode node,
      Set<Class<? extends Annotation>> supplied,
      ErrorCollector errors) {
    this.constructor = constructor;
    this.type = type;
    this.node = node;
    this.supplied = supplied;
    this.errors = errors;
    List<String> warnings = new ArrayList<>(0);
    for (Class<?> step : TypeHierarchy.superclasses(type)) {
      if (step != Record.class) {
        scan(step, warnings);
      }
    }
    for (int i = 0; i < warnings.size(); i++) {
      errors.warn(warnings.get(i));
    }
    if (constructor != null && isSpringBean) {
      warnIfUncalled("InitializingBean", "afterPropertiesSet", postConstruct);
      warnIfUncalled("DisposableBean", "destroy", preDestroy);
    }
  }

  // Not called, since a program may already do that itself.
  private void warnIfUncalled(String callback, String method, List<Method> called) {
    if (TypeHierarchy.supertypes(type).stream()
            .anyMatch(parent -> parent.getName().equals(SPRING_CALLBACKS + callback))
        && called.stream().noneMatch(each -> each.getName().equals(method))) {
      errors.warn(
          node
              + ", registered at "
              + node.site()
              + ", is a Spring "
              + callback
              + ", but Tenon does not call "
              + method
              + "(). Mark it @PostConstruct or @PreDestroy, or register a Factory that calls it or adds a Teardown hook.");
    }
  }

  private void scan(Class<?> step, List<String> warnings) {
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
        classify(methods.get(i), annotations(methods.get(i), kotlin));
      }
    }
    UnsupportedFeatureWarnings.addWarnings(step, methods, node.source(), warnings);
    for (Class<?> direct : step.getInterfaces()) {
      for (Class<?> factoryType : TypeHierarchy.supertypes(direct)) {
        isSpringBean |= factoryType.getName().startsWith(SPRING_CALLBACKS);
        scanInterface(factoryType, warnings);
      }
    }
  }

  private void scanInterface(Class<?> factoryType, List<String> warnings) {
    List<Method> methods;
    try {
      methods =
          factoryType.getClassLoader() == null
              ? List.of()
              : TypeHierarchy.annotatedMethods(factoryType);
    } catch (NoClassDefFoundError e) {
      // Nothing is injected through an interface, so the class works without this look.
      return;
    }
    UnsupportedFeatureWarnings.addWarnings(factoryType, methods, node.source(), warnings);
    for (Method method : methods) {
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        KnownAnnotation mark = KnownAnnotation.of(annotation);
        if (method.isDefault()
            && (mark == KnownAnnotation.INJECT
                || mark == KnownAnnotation.POST_CONSTRUCT
                || mark == KnownAnnotation.PRE_DESTROY)
            && !TypeHierarchy.isOverridden(method, type)) {
          warnings.add(
              Types.signature(method)
                  + " is marked @"
                  + annotation.annotationType().getName()
                  + ", but is not called: it belongs to an interface. Override and mark it in "
                  + node
                  + ".");
        }
      }
    }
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

  private void classify(Method method, Annotation[] annotations) {
    boolean inject =
        KnownAnnotation.INJECT.findIn(annotations) != null
            || KnownAnnotation.NEEDS_SUPPLIER.findIn(annotations) != null;
    Annotation start = KnownAnnotation.POST_CONSTRUCT.findIn(annotations);
    Annotation stop = KnownAnnotation.PRE_DESTROY.findIn(annotations);
    // A method that is marked both ways runs once: last if it can, else with its arguments.
    if (start != null && !(inject && method.getParameterCount() > 0)) {
      addCallback(postConstruct, method, start);
    } else if (inject && !isStatic(method) && !isHidden(method, annotations)) {
      injected.add(new InjectedMember(method, annotations));
    }
    if (stop != null
        && !(TypeHierarchy.isClose(method)
            && node.target() instanceof ConstructorTarget
            && AutoCloseable.class.isAssignableFrom(type))) {
      addCallback(preDestroy, method, stop);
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

  private void addCallback(List<Method> callbacks, Method method, Annotation mark) {
    if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
      errors.add(
          node,
          Types.signature(method)
              + " is marked @"
              + mark.annotationType().getName()
              + ", but is static or takes parameters.",
          "Make it an instance method without parameters, or register a Factory.");
      return;
    }
    // The parent's method calls its override, so only one of them may stay.
    callbacks.removeIf(
        parent -> method.equals(TypeHierarchy.overrideIn(method.getDeclaringClass(), parent)));
    callbacks.add(method);
  }

  private boolean isInjected(Field field, Annotation[] annotations) {
    boolean marked = KnownAnnotation.INJECT.findIn(annotations) != null;
    boolean decided = KnownAnnotation.NEEDS_SUPPLIER.findIn(annotations) != null;
    for (Annotation annotation : annotations) {
      decided |= supplied.contains(annotation.annotationType());
    }
    boolean isFinal = Modifier.isFinal(field.getModifiers());
    if (!marked && (isFinal || !decided)) {
      warnIfMisplaced(field, annotations);
    }
    if (!(marked || decided) || isStatic(field)) {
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
  private void warnIfMisplaced(Field field, Annotation[] annotations) {
    if (Modifier.isStatic(field.getModifiers()) || field.getDeclaringClass() != type) {
      return;
    }
    boolean isValue =
        Arrays.stream(annotations).anyMatch(mark -> supplied.contains(mark.annotationType()));
    for (Annotation annotation : annotations) {
      if (decidesValue(annotation, isValue) && !isOnAParameter(annotation)) {
        errors.warn(
            "@"
                + annotation.annotationType().getName()
                + " on the field "
                + Types.name(type)
                + "."
                + field.getName()
                + " has no effect, as the field is not injected. Put it on the constructor's parameter, or mark the field @Inject."
                + " With Lombok, add \"lombok.copyableAnnotations += "
                + annotation.annotationType().getName()
                + "\" to lombok.config.");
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
    return constructor == null
        || Arrays.stream(KotlinClasses.annotated(constructor).getParameterAnnotations())
            .anyMatch(marks -> Arrays.asList(marks).contains(annotation));
  }

  private boolean isStatic(Member member) {
    boolean isStatic = Modifier.isStatic(member.getModifiers());
    if (isStatic) {
      errors.warn(
          "The static member "
              + member.getDeclaringClass().getName()
              + "."
              + member.getName()
              + " is not injected. Make it an instance member.");
    }
    return isStatic;
  }
}
