package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.DirectCall;
import dev.tenon.internal.bytecode.MethodRef;
import dev.tenon.internal.bytecode.SwitchClassWriter;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.runtime.Invoker;
import dev.tenon.internal.runtime.StackProbe;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.MemberAccess;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves up to {@value #SIZE} calls of one package. Reflection makes the first few, which is
 * cheapest for a cold JVM. Then one generated class takes them over, and a method handle each call
 * that the class cannot make.
 */
final class InvokerBatch extends Invoker {
  static final int SIZE = 32;

  /**
   * From JDK 18 on, reflection creates a method handle for each member, and a few of those cost as
   * much as a class.
   */
  private static final boolean REFLECTION_USES_HANDLES = Runtime.version().feature() >= 18;

  private static final int FEW = 8;
  private static final int REFLECTIVE_CALLS = REFLECTION_USES_HANDLES ? FEW : 2 * SIZE;

  private final List<CallOp> calls = new ArrayList<>();

  /** A class of that package; null for calls that only a handle can make. */
  final @Nullable Class<?> home;

  private final MemberAccess access;

  // Racy on purpose: linking twice only repeats work.
  private int reflectiveCallsLeft;

  InvokerBatch(@Nullable Class<?> home, MemberAccess access, int reflectiveCalls) {
    this.home = home;
    this.access = access;
    this.reflectiveCallsLeft = Math.min(reflectiveCalls, REFLECTIVE_CALLS);
  }

  /** Returns the call's index. */
  int add(CallOp call) {
    calls.add(call);
    if (REFLECTION_USES_HANDLES && calls.size() > FEW && home != null) {
      reflectiveCallsLeft = 0;
    }
    return calls.size() - 1;
  }

  boolean isFull() {
    return calls.size() == SIZE;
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
    CallOp call = calls.get(index);
    if (--reflectiveCallsLeft < 0 && StackProbe.hasRoom()) {
      reflectiveCallsLeft = Integer.MAX_VALUE;
      link();
    }
    if (call.invoker != this) {
      return call.invoker.invoke(index, a, b, c, d, e);
    }
    Object[] values =
        call.arity() > MAX_DIRECT_ARGUMENTS
            ? (Object[]) requireNonNull(a)
            : new Object[call.arity()];
    if (call.arity() <= MAX_DIRECT_ARGUMENTS) {
      System.arraycopy(new Object[] {a, b, c, d, e}, 0, values, 0, values.length);
    }
    return reflect(call.invocation, values);
  }

  private static @Nullable Object reflect(Invocation invocation, Object[] values) throws Throwable {
    Member member = invocation.member();
    // Either may initialize classes of the JDK.
    if (member == null || REFLECTION_USES_HANDLES) {
      StackProbe.requireRoom();
    } else {
      StackProbe.requireSomeRoom();
    }
    if (member == null) {
      return invocation.handle().invokeWithArguments(values);
    }
    try {
      if (member instanceof Constructor<?> constructor) {
        return constructor.newInstance(values);
      }
      if (member instanceof Field field) {
        field.set(values[0], values[1]);
        return null;
      }
      return Modifier.isStatic(member.getModifiers())
          ? ((Method) member).invoke(null, values)
          : ((Method) member).invoke(values[0], Arrays.copyOfRange(values, 1, values.length));
    } catch (InvocationTargetException thrown) {
      throw requireNonNull(thrown.getCause());
    }
  }

  private void link() {
    MethodHandles.Lookup host = home == null ? null : access.lookupIn(home);
    if (host != null) {
      Invoker.class
          .getModule()
          .addExports(Invoker.class.getPackageName(), host.lookupClass().getModule());
    }
    boolean canHost = host != null && DirectCall.canName(Invoker.class, host.lookupClass());
    List<@Nullable DirectCall> direct = new ArrayList<>(calls.size());
    boolean any = false;
    for (CallOp call : calls) {
      DirectCall candidate = canHost ? call.directCall() : null;
      boolean possible =
          candidate != null && candidate.isPossibleFrom(requireNonNull(host).lookupClass());
      direct.add(possible ? candidate : null);
      any |= possible;
    }
    Invoker generated = any ? generate(requireNonNull(host), direct) : null;
    for (int i = 0; i < calls.size(); i++) {
      CallOp call = calls.get(i);
      call.invoker =
          generated != null && direct.get(i) != null
              ? generated
              : new HandleInvoker(call.erasedHandle());
    }
  }

  private static @Nullable Invoker generate(
      MethodHandles.Lookup host, List<@Nullable DirectCall> direct) {
    try {
      return (Invoker)
          SwitchClassWriter.define(host, MethodRef.of(Invoker.class, "invoke").method(), direct);
    } catch (ReflectiveOperationException
        | LinkageError
        | SecurityException
        | UnsupportedOperationException e) {
      Log.CORE.warn(
          "No class could be generated for "
              + host.lookupClass().getPackageName()
              + ", so method handles make its calls.",
          e);
      return null;
    }
  }
}
