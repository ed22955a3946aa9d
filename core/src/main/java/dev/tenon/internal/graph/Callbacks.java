package dev.tenon.internal.graph;

import dev.tenon.Teardown;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;

/** The {@code @PreDestroy} and {@code @PostConstruct} methods of a service. */
final class Callbacks {
  private Callbacks() {}

  /** A handle that takes the service and its {@code Teardown}, and has the method run at close. */
  static MethodHandle atClose(MethodHandle method) {
    try {
      return MethodHandles.lookup()
          .findStatic(
              Callbacks.class,
              "addHook",
              MethodType.methodType(void.class, MethodHandle.class, Object.class, Teardown.class))
          .bindTo(method.asType(MethodType.methodType(void.class, Object.class)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("addHook", e);
    }
  }

  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private static void addHook(MethodHandle method, Object service, Teardown teardown) {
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

  /** A factory's result is the factory's to start and stop, which Spring's users do not expect. */
  static void warnIfSkipped(Node node, Faults faults) {
    Class<?> type = node.key().rawType();
    for (Edge edge : node.edges) {
      if (type.isAssignableFrom(edge.target().key().rawType())) {
        return;
      }
    }
    try {
      for (Class<?> step : Hierarchy.lineage(type)) {
        if (step.getClassLoader() != null) {
          warnOf(step, node, faults);
        }
      }
    } catch (LinkageError unreadable) {
      // A factory is the very mend for such a class.
    }
  }

  private static void warnOf(Class<?> type, Node node, Faults faults) {
    for (Method method : Hierarchy.annotatedMethods(type)) {
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        Mark mark = Mark.of(annotation);
        if (mark == Mark.POST_CONSTRUCT
            || (mark == Mark.PRE_DESTROY
                && !node.takesTeardown
                && !(Members.isClose(method) && node.isCloseable()))) {
          faults.warn(
              Types.signature(method)
                  + " is marked @"
                  + annotation.annotationType().getName()
                  + ", but Tenon does not call it on what the factory registered at "
                  + node.site()
                  + " returns. Register the class itself, or have the factory see to the call.");
        }
      }
    }
  }
}
