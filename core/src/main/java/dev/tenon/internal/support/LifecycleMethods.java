package dev.tenon.internal.support;

import dev.tenon.Teardown;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the methods of a class that run after its creation and before its close: those marked
 * {@code @PostConstruct} or {@code @PreDestroy}, supertypes first, and then those of Spring's
 * {@code InitializingBean} and {@code DisposableBean}. Each is listed once.
 */
public final class LifecycleMethods {
  public static final String FIX = "Make it an instance method without parameters.";
  private static final String SPRING = "org.springframework.beans.factory.";

  public final List<Method> postConstruct = new ArrayList<>(0);

  public final List<Method> preDestroy = new ArrayList<>(0);

  /** Describes each marked method that cannot be called. */
  public final List<String> problems = new ArrayList<>(0);

  /** Leaves out the {@code close()} of an {@code AutoCloseable}, which is called anyway. */
  public LifecycleMethods(Class<?> type) {
    this(type, /* isClosed= */ true);
  }

  /** For a class whose objects are not closed for being {@code AutoCloseable}. */
  public static LifecycleMethods withMarkedClose(Class<?> type) {
    return new LifecycleMethods(type, /* isClosed= */ false);
  }

  private LifecycleMethods(Class<?> type, boolean isClosed) {
    List<Method> ofSpring = new ArrayList<>(0);
    for (Class<?> step : TypeHierarchy.supertypes(type)) {
      if (step.getName().equals(SPRING + "InitializingBean")
          || step.getName().equals(SPRING + "DisposableBean")) {
        ofSpring.addAll(TypeHierarchy.readableMethods(step));
      } else {
        for (Method method : TypeHierarchy.readableAnnotatedMethods(step)) {
          addIfMarked(method, isClosed && AutoCloseable.class.isAssignableFrom(type));
        }
      }
    }
    for (Method method : ofSpring) {
      add(method.getName().equals("destroy") ? preDestroy : postConstruct, method);
    }
  }

  public boolean isEmpty() {
    return postConstruct.isEmpty() && preDestroy.isEmpty() && problems.isEmpty();
  }

  private void addIfMarked(Method method, boolean isCloseable) {
    Annotation[] annotations = method.getDeclaredAnnotations();
    for (Annotation annotation : annotations) {
      KnownAnnotation mark = KnownAnnotation.of(annotation);
      boolean starts = mark == KnownAnnotation.POST_CONSTRUCT && !isInjected(method);
      boolean stops =
          mark == KnownAnnotation.PRE_DESTROY && !(isCloseable && TypeHierarchy.isClose(method));
      if (!starts && !stops) {
        continue;
      }
      if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
        problems.add(
            Types.signature(method)
                + " is marked @"
                + annotation.annotationType().getName()
                + ", but is static or takes parameters.");
      } else {
        add(starts ? postConstruct : preDestroy, method);
      }
    }
  }

  /**
   * A method that is marked {@code @Inject} too runs once: last if it can, else with its arguments.
   */
  private static boolean isInjected(Method method) {
    return method.getParameterCount() > 0
        && KnownAnnotation.marksInjection(method.getDeclaredAnnotations());
  }

  private static void add(List<Method> methods, Method method) {
    for (int i = methods.size() - 1; i >= 0; i--) {
      if (runSameCode(methods.get(i), method)) {
        methods.remove(i);
      }
    }
    methods.add(method);
  }

  private static boolean runSameCode(Method earlier, Method later) {
    if (earlier.getDeclaringClass().isInterface() || later.getDeclaringClass().isInterface()) {
      return earlier.getName().equals(later.getName())
          && Modifier.isPublic(earlier.getModifiers() & later.getModifiers());
    }
    return earlier.equals(later)
        || later.equals(TypeHierarchy.overrideIn(later.getDeclaringClass(), earlier));
  }

  /** Has a method of the type {@code (Object)void} called on the service at close. */
  public static void callAtClose(MethodHandle method, Object service, Teardown teardown) {
    teardown.onClose(
        failure -> {
          try {
            method.invokeExact(service);
          } catch (Exception | Error thrown) {
            throw thrown;
          } catch (Throwable other) {
            throw new Exception(other);
          }
        });
  }
}
