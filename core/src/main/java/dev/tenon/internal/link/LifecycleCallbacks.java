package dev.tenon.internal.link;

import dev.tenon.Teardown;
import dev.tenon.internal.support.LifecycleMethods;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Turns a {@code @PreDestroy} method into a teardown hook. */
final class LifecycleCallbacks {
  private LifecycleCallbacks() {}

  /** A handle that takes the service and its {@code Teardown}, and has the method run at close. */
  static MethodHandle preDestroyHandle(MethodHandle method) {
    try {
      return MethodHandles.lookup()
          .findStatic(
              LifecycleMethods.class,
              "callAtClose",
              MethodType.methodType(void.class, MethodHandle.class, Object.class, Teardown.class))
          .bindTo(method.asType(MethodType.methodType(void.class, Object.class)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("callAtClose", e);
    }
  }
}
