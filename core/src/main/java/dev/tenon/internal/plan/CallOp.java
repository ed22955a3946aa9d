package dev.tenon.internal.plan;

import dev.tenon.internal.bytecode.DirectCall;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Invoker;
import dev.tenon.internal.runtime.TeardownOwner;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Member;
import org.jspecify.annotations.Nullable;

/**
 * Makes one call into user code: a constructor, a factory, a method or a field's setter. As an
 * operation, it is the whole creation of an object that needs nothing else.
 */
final class CallOp extends Op {
  final Invocation invocation;
  private final Op[] arguments;
  private final InstanceOwnership ownership;

  // The first arguments again, to spare the interpreter the array. Null past the last.
  private final @Nullable Op first;
  private final @Nullable Op second;
  private final @Nullable Op third;

  /** Whether those are all, and it is passed none. */
  final boolean isSimple;

  /** Replaced, without a fence, by a faster one: an invoker has only final state. */
  Invoker invoker;

  private final int index;

  CallOp(Invocation invocation, Op[] arguments, InstanceOwnership ownership, InvokerBatch batch) {
    this.invocation = invocation;
    this.arguments = arguments;
    this.ownership = ownership;
    first = arguments.length > 0 ? arguments[0] : null;
    second = arguments.length > 1 ? arguments[1] : null;
    third = arguments.length > 2 ? arguments[2] : null;
    boolean anyPassed = false;
    for (Op argument : arguments) {
      anyPassed |= argument instanceof PassedOp;
    }
    isSimple = !anyPassed && arguments.length <= 3;
    invoker = batch;
    index = batch.add(this);
  }

  int arity() {
    return arguments.length;
  }

  @Override
  @SuppressWarnings("NullAway") // A constructor's result is not null.
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    try {
      return isSimple ? callSimple(owner, null) : call(owner, null, context);
    } catch (Throwable failure) {
      throw ownership.unchecked(failure);
    }
  }

  @Nullable Object callSimple(@Nullable TeardownOwner owner, @Nullable Object teardown)
      throws Throwable {
    Object a = first == null ? null : first.run(owner, teardown);
    Object b = second == null ? null : second.run(owner, teardown);
    Object c = third == null ? null : third.run(owner, teardown);
    return invoker.invoke(index, a, b, c, null, null);
  }

  /**
   * Takes as {@code passed} the object whose member is injected, or the arguments of an assisted
   * factory's method.
   */
  @Nullable Object call(
      @Nullable TeardownOwner owner, @Nullable Object teardown, @Nullable Object passed)
      throws Throwable {
    @Nullable Object[] all =
        arguments.length > Invoker.MAX_DIRECT_ARGUMENTS ? new Object[arguments.length] : null;
    Object a = all;
    Object b = null;
    Object c = null;
    Object d = null;
    Object e = null;
    for (int i = 0; i < arguments.length; i++) {
      Object value =
          arguments[i] instanceof PassedOp argument
              ? argument.valueIn(passed)
              : arguments[i].run(owner, teardown);
      if (all != null) {
        all[i] = value;
        continue;
      }
      switch (i) {
        case 0 -> a = value;
        case 1 -> b = value;
        case 2 -> c = value;
        case 3 -> d = value;
        default -> e = value;
      }
    }
    return invoker.invoke(index, a, b, c, d, e);
  }

  /**
   * Returns how to make this call without a method handle, where access allows; null if only a
   * handle knows it.
   */
  @Nullable DirectCall directCall() {
    Member member = invocation.member();
    if (member == null) {
      return null;
    }
    Class<?>[] known = new Class<?>[arguments.length];
    for (int i = 0; i < known.length; i++) {
      known[i] = arguments[i].resultClass();
    }
    return new DirectCall(member, known);
  }

  /** Returns the handle, with {@code Object} for each parameter and the result. */
  MethodHandle erasedHandle() {
    return invocation.handle().asType(MethodType.genericMethodType(arguments.length));
  }

  @Override
  void emit(PlanEmitter out) {
    MethodWriter code = out.code();
    int result = code.variable();
    int start = code.position();
    emitCall(out);
    code.store(result);
    int succeeded = code.catchSince(start);
    code.store(result);
    out.throwUnchecked(ownership, result);
    code.bindLabel(succeeded).load(result);
  }

  /** Leaves the result on the stack, and lets any exception through. */
  void emitCall(PlanEmitter out) {
    int[] values = out.fetchAll(arguments);
    MethodWriter code = out.code();
    DirectCall direct = directCall();
    if (direct != null && direct.isPossibleFrom(out.host.lookupClass())) {
      direct.write(code, argument -> code.load(values[argument]));
      return;
    }
    out.push(erasedHandle(), MethodHandle.class);
    for (int value : values) {
      code.load(value);
    }
    code.invokeExact(values.length);
  }

  @Override
  @Nullable Op firstStep() {
    return firstStepOf(arguments);
  }
}
