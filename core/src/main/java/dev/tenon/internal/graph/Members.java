package dev.tenon.internal.graph;

import dev.tenon.internal.registration.Ignored;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The members of one class that the container sets or calls, and faults about the others. */
final class Members {
  /** A field or a method, with its own annotations and those of its Kotlin property. */
  @SuppressWarnings("ArrayRecordComponent") // Reflection's arrays, which nothing changes.
  record Injected(Member member, Annotation[] annotations) {}

  /** By Jakarta Dependency Injection 2.0: superclass first, and fields before methods. */
  final List<Injected> injected = new ArrayList<>(0);

  // Superclass first.
  final List<Method> postConstruct = new ArrayList<>(0);
  final List<Method> preDestroy = new ArrayList<>(0);

  private final Constructor<?> constructor;
  private final Class<?> type;
  private final Node node;
  private final Set<Class<? extends Annotation>> supplied;
  private final Faults faults;

  Members(
      Constructor<?> constructor,
      Node node,
      Set<Class<? extends Annotation>> supplied,
      Faults faults) {
    this.constructor = constructor;
    this.type = constructor.getDeclaringClass();
    this.node = node;
    this.supplied = supplied;
    this.faults = faults;
    List<String> warnings = new ArrayList<>(0);
    for (Class<?> step : Hierarchy.lineage(type)) {
      if (step != Record.class) {
        scan(step, warnings);
      }
    }
    for (int i = 0; i < warnings.size(); i++) {
      faults.warn(warnings.get(i));
    }
  }

  private void scan(Class<?> step, List<String> warnings) {
    boolean kotlin = Kotlin.wrote(step);
    for (Field field : step.getDeclaredFields()) {
      Annotation[] annotations = annotations(field, kotlin);
      if (annotations.length > 0 && isInjected(field, annotations)) {
        injected.add(new Injected(field, annotations));
      }
    }
    List<Method> methods = Hierarchy.annotatedMethods(step);
    for (int i = 0; i < methods.size(); i++) {
      // A record's accessors repeat the annotations of its components.
      if (!isAccessor(methods.get(i))) {
        classify(methods.get(i), annotations(methods.get(i), kotlin));
      }
    }
    Ignored.behaviours(step, methods, node.place(), warnings);
    for (Class<?> direct : step.getInterfaces()) {
      for (Class<?> face : Hierarchy.ancestry(direct)) {
        scanInterface(face, warnings);
      }
    }
  }

  private void scanInterface(Class<?> face, List<String> warnings) {
    List<Method> methods;
    try {
      methods = face.getClassLoader() == null ? List.of() : Hierarchy.annotatedMethods(face);
    } catch (NoClassDefFoundError e) {
      // Nothing is injected through an interface, so the class works without this look.
      return;
    }
    Ignored.behaviours(face, methods, node.place(), warnings);
    for (Method method : methods) {
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        Mark mark = Mark.of(annotation);
        if (method.isDefault()
            && (mark == Mark.INJECT || mark == Mark.POST_CONSTRUCT || mark == Mark.PRE_DESTROY)
            && !Hierarchy.isOverridden(method, type)) {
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
    all.addAll(Kotlin.ofProperty(member));
    return all.stream().distinct().toArray(Annotation[]::new);
  }

  private boolean isAccessor(Method method) {
    return type.isRecord()
        && method.getParameterCount() == 0
        && Arrays.stream(type.getRecordComponents())
            .anyMatch(component -> component.getAccessor().equals(method));
  }

  private void classify(Method method, Annotation[] annotations) {
    boolean inject = Mark.INJECT.in(annotations) != null || Mark.UNSERVED.in(annotations) != null;
    Annotation start = Mark.POST_CONSTRUCT.in(annotations);
    Annotation stop = Mark.PRE_DESTROY.in(annotations);
    // A method that is marked both ways runs once: last if it can, else with its arguments.
    if (start != null && !(inject && method.getParameterCount() > 0)) {
      addCallback(postConstruct, method, start);
    } else if (inject && !isStatic(method) && !Hierarchy.isOverridden(method, type)) {
      injected.add(new Injected(method, annotations));
    }
    if (stop != null
        && !(isClose(method) && node.isCloseable() && AutoCloseable.class.isAssignableFrom(type))) {
      addCallback(preDestroy, method, stop);
    }
  }

  static boolean isClose(Method method) {
    return method.getName().equals("close")
        && method.getParameterCount() == 0
        && !Modifier.isPrivate(method.getModifiers());
  }

  private void addCallback(List<Method> callbacks, Method method, Annotation mark) {
    if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
      faults.add(
          node,
          Types.signature(method)
              + " is marked @"
              + mark.annotationType().getName()
              + ", but is static or takes parameters.",
          "Make it an instance method without parameters.");
      return;
    }
    // The parent's method calls its override, so only one of them may stay.
    callbacks.removeIf(
        parent -> method.equals(Hierarchy.overrideIn(method.getDeclaringClass(), parent)));
    callbacks.add(method);
  }

  private boolean isInjected(Field field, Annotation[] annotations) {
    boolean marked = Mark.INJECT.in(annotations) != null;
    boolean decided = Mark.UNSERVED.in(annotations) != null;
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
      faults.add(
          node,
          "The field " + field.getName() + " of " + node + " is final, so it cannot be injected.",
          "Take it as a constructor parameter, or remove final.");
    }
    return !isFinal;
  }

  /** A generated constructor, such as Lombok's, leaves the annotation on the field. */
  private void warnIfMisplaced(Field field, Annotation[] annotations) {
    List<Annotation> deciding = new ArrayList<>(QualifierValue.among(annotations));
    Annotation unserved = Mark.UNSERVED.in(annotations);
    if (unserved != null) {
      deciding.add(unserved);
    }
    for (Annotation annotation : deciding) {
      boolean repeated = Modifier.isStatic(field.getModifiers());
      for (Parameter parameter : constructor.getParameters()) {
        repeated |= Arrays.asList(parameter.getAnnotations()).contains(annotation);
      }
      if (!repeated && field.getDeclaringClass() == type) {
        faults.warn(
            "@"
                + annotation.annotationType().getName()
                + " on the field "
                + Types.name(type)
                + "."
                + field.getName()
                + " has no effect, as the field is not injected. Put it on the constructor's parameter, or mark the field @Inject.");
      }
    }
  }

  private boolean isStatic(Member member) {
    boolean isStatic = Modifier.isStatic(member.getModifiers());
    if (isStatic) {
      faults.warn(
          "The static member "
              + member.getDeclaringClass().getName()
              + "."
              + member.getName()
              + " is not injected. Make it an instance member.");
    }
    return isStatic;
  }
}
