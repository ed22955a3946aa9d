package dev.tenon.internal.link;

import dev.tenon.Teardown;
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
              LifecycleCallbacks.class,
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
}
