package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownEntry;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One call into user code: a constructor, a factory, a method or a field's setter. */
final class UserCodeCall {
  /** What is done with the value that the handle returns. */
  enum Result {
    AS_IS,
    NOT_NULL,
    AWAITED,
    OPTIONAL
  }

  static final int NO_RECEIVER = -1;

  /** From JDK 18 on, reflection makes a method handle of its own, and a dearer one. */
  private static final boolean NATIVE_REFLECTION = Runtime.version().feature() < 18;

  private static final int CALLS_OF_A_COPY = 110;

  private final Invocation invocation;
  private final Op[] arguments;
  private final Result result;
  private final InstanceOwnership ownership;

  // Racy on purpose: a stale value only repeats some work.
  private int walks;
  private @Nullable MethodHandle erased;
  private @Nullable MethodHandle copy;

  UserCodeCall(Invocation invocation, Op[] arguments, Result result, InstanceOwnership ownership) {
    this.invocation = invocation;
    this.arguments = arguments;
    this.result = result;
    this.ownership = ownership;
  }

  /**
   * Makes the call. {@code receiver} is the object whose member is injected, if this is such a
   * call; {@code given} holds an assisted factory's arguments.
   */
  Object run(
      @Nullable DefaultScope scope,
      @Nullable TeardownEntry teardown,
      @Nullable Object receiver,
      @Nullable Object @Nullable [] given)
      throws Throwable {
    int first = receiver == null ? 0 : 1;
    Object[] values = new Object[first + arguments.length];
    if (receiver != null) {
      values[0] = receiver;
    }
    for (int i = 0; i < arguments.length; i++) {
      Op argument = arguments[i];
      if (argument instanceof Leaves.AssistedArgumentOp place) {
        values[first + i] = place.in(given);
      } else {
        values[first + i] = argument.select(scope).run(scope, teardown);
      }
    }
    return invoke(scope, values);
  }

  private Object invoke(@Nullable DefaultScope scope, Object[] v) throws Throwable {
    // A singleton would use its handle only once, so the first call does without one.
    Object value =
        walks++ == 0 && NATIVE_REFLECTION && invocation.prepared() == null
            ? construct((Constructor<?>) requireNonNull(invocation.member()), v)
            : invokeHandle(v);
    if (result == Result.AS_IS) {
      return value;
    }
    if (result == Result.OPTIONAL) {
      return Optional.ofNullable(value);
    }
    return result == Result.AWAITED ? ownership.awaited(scope, value) : ownership.checked(value);
  }

  private static Object construct(Constructor<?> constructor, Object[] values) throws Throwable {
    try {
      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }

  // invokeWithArguments would spin an adapter for each arity, which a cold JVM feels.
  private Object invokeHandle(Object[] v) throws Throwable {
    MethodHandle handle = walkedHandle();
    return switch (v.length) {
      case 0 -> (Object) handle.invokeExact();
      case 1 -> (Object) handle.invokeExact(v[0]);
      case 2 -> (Object) handle.invokeExact(v[0], v[1]);
      case 3 -> (Object) handle.invokeExact(v[0], v[1], v[2]);
      case 4 -> (Object) handle.invokeExact(v[0], v[1], v[2], v[3]);
      default -> handle.invokeWithArguments(v);
    };
  }

  // The JDK spins a class for a handle after 127 calls, which the JIT must then warm like a
  // compiled
  // plan. Copies that are thrown away in time keep all walked plans on code that is warm already.
  private MethodHandle walkedHandle() {
    MethodHandle handle = copy;
    if (handle == null) {
      handle = handle();
      copy = handle;
    } else if (walks % CALLS_OF_A_COPY == 0) {
      int[] unchanged = new int[handle.type().parameterCount()];
      for (int i = 0; i < unchanged.length; i++) {
        unchanged[i] = i;
      }
      handle = MethodHandles.permuteArguments(handle(), handle.type(), unchanged);
      copy = handle;
    }
    return handle;
  }

  /** The handle, with {@code Object} for each parameter and the result. */
  private MethodHandle handle() {
    MethodHandle handle = erased;
    if (handle == null) {
      MethodHandle direct = invocation.handle();
      handle = direct.asType(MethodType.genericMethodType(direct.type().parameterCount()));
      erased = handle;
    }
    return handle;
  }

  /** {@code receiver} is the variable of the object whose member is injected, if any. */
  void emit(PlanEmitter out, int receiver) {
    int[] values = new int[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = out.fetch(arguments[i]);
    }
    MethodWriter code = out.code();
    if (result == Result.NOT_NULL || result == Result.AWAITED) {
      out.push(ownership, InstanceOwnership.class);
    }
    if (result == Result.AWAITED) {
      out.loadScope();
    }
    out.push(handle(), MethodHandle.class);
    if (receiver != NO_RECEIVER) {
      code.load(receiver);
    }
    for (int value : values) {
      code.load(value);
    }
    code.invokeExact(handle().type().parameterCount());
    if (result == Result.OPTIONAL) {
      code.call(RuntimeMethods.MAYBE);
    } else if (result != Result.AS_IS) {
      code.call(result == Result.AWAITED ? RuntimeMethods.AWAITED : RuntimeMethods.CHECKED);
    }
  }

  List<Op> arguments() {
    return List.of(arguments);
  }
}
