package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.Code;
import dev.tenon.internal.bytecode.Inert;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.runtime.Custody;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.ScopeLock;
import dev.tenon.internal.runtime.ScopeState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call into user code: a constructor, a factory, a method or a field's setter. */
final class Call {
  /** What is done with the value that the handle returns. */
  enum Result {
    AS_IS,
    NOT_NULL,
    AWAITED,
    OPTIONAL
  }

  private final Invocation invocation;
  private final Op[] arguments;
  private final Result result;
  private final Custody custody;

  // Racy on purpose: a stale value only repeats some work, or makes the compiled plan more
  // cautious.
  private boolean hasRun;
  private @Nullable MethodHandle erased;
  private @Nullable Boolean inert;

  Call(Invocation invocation, Op[] arguments, Result result, Custody custody) {
    this.invocation = invocation;
    this.arguments = arguments;
    this.result = result;
    this.custody = custody;
  }

  /**
   * Makes the call. {@code receiver} is the object whose member is injected, if this is such a
   * call.
   */
  Object run(@Nullable ScopeState scope, @Nullable Entry teardown, @Nullable Object receiver)
      throws Throwable {
    int first = receiver == null ? 0 : 1;
    Object[] values = new Object[first + arguments.length];
    if (receiver != null) {
      values[0] = receiver;
    }
    for (int i = 0; i < arguments.length; i++) {
      values[first + i] = arguments[i].select(scope).run(scope, teardown);
    }
    return invoke(scope, values);
  }

  private Object invoke(@Nullable ScopeState scope, Object[] v) throws Throwable {
    ScopeLock.release(scope);
    // A singleton would use its handle only once, so the first call does without one.
    Object value =
        !hasRun && invocation.prepared() == null
            ? construct((Constructor<?>) requireNonNull(invocation.member()), v)
            : invokeHandle(v);
    hasRun = true;
    if (result == Result.AS_IS) {
      return value;
    }
    if (result == Result.OPTIONAL) {
      return Optional.ofNullable(value);
    }
    return result == Result.AWAITED ? custody.awaited(scope, value) : custody.checked(value);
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
    MethodHandle handle = handle();
    return switch (v.length) {
      case 0 -> (Object) handle.invokeExact();
      case 1 -> (Object) handle.invokeExact(v[0]);
      case 2 -> (Object) handle.invokeExact(v[0], v[1]);
      case 3 -> (Object) handle.invokeExact(v[0], v[1], v[2]);
      case 4 -> (Object) handle.invokeExact(v[0], v[1], v[2], v[3]);
      default -> handle.invokeWithArguments(v);
    };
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

  void emit(Emitter out, boolean onMade) {
    Code code = out.code();
    if (result == Result.NOT_NULL || result == Result.AWAITED) {
      code.push(custody, Custody.class);
    }
    if (result == Result.AWAITED) {
      code.load(Emitter.SCOPE);
    }
    code.push(handle(), MethodHandle.class);
    if (onMade) {
      code.load(Emitter.MADE);
    }
    for (Op argument : arguments) {
      argument.emit(out);
    }
    if (!isInert()) {
      code.load(Emitter.SCOPE).call(ScopeLock.class, "release");
    }
    code.invokeExact(handle().type().parameterCount());
    if (result == Result.OPTIONAL) {
      code.call(Optional.class, "ofNullable");
    } else if (result != Result.AS_IS) {
      code.call(Custody.class, result == Result.AWAITED ? "awaited" : "checked");
    }
  }

  /** Whether nothing can tell when it ran, or how often its arguments were fetched. */
  boolean isQuiet() {
    return Arrays.stream(arguments).allMatch(Op::isRepeatable) && isInert();
  }

  List<Op> arguments() {
    return List.of(arguments);
  }

  /** Emits a quiet call, with {@code fetch} in charge of its arguments. */
  void emitQuiet(Emitter out, Consumer<Op> fetch) {
    out.code().push(handle(), MethodHandle.class);
    arguments().forEach(fetch);
    out.code().invokeExact(arguments.length);
  }

  int weight() {
    return 2 + Arrays.stream(arguments).mapToInt(Op::weight).sum();
  }

  /**
   * Whether it may run under the scope's lock. Its first run may not: that can initialize a class.
   */
  private boolean isInert() {
    if (!hasRun) {
      return false;
    }
    Boolean known = inert;
    if (known == null) {
      Member member = invocation.member();
      known =
          member instanceof Field
              || (member instanceof Constructor<?> constructor && Inert.isInert(constructor));
      inert = known;
    }
    return known;
  }
}
