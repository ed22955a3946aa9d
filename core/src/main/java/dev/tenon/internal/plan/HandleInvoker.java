package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.Invoker;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Makes one call through its method handle, whose parameters and result are all {@code Object}. */
final class HandleInvoker extends Invoker {
  private final MethodHandle handle;
  private final int arity;

  HandleInvoker(MethodHandle erased) {
    this.arity = erased.type().parameterCount();
    this.handle = arity > MAX_DIRECT_ARGUMENTS ? erased.asSpreader(Object[].class, arity) : erased;
  }

  @Override
  public @Nullable Object invoke(
      int index,
      @Nullable Object a,
      @Nullable Object b,
      @Nullable Object c,
      @Nullable Object d,
      @Nullable Object e)
      throws Throwable {
    return switch (arity) {
      case 0 -> (Object) handle.invokeExact();
      case 1 -> (Object) handle.invokeExact(a);
      case 2 -> (Object) handle.invokeExact(a, b);
      case 3 -> (Object) handle.invokeExact(a, b, c);
      case 4 -> (Object) handle.invokeExact(a, b, c, d);
      case 5 -> (Object) handle.invokeExact(a, b, c, d, e);
      default -> (Object) handle.invokeExact((Object[]) a);
    };
  }
}
