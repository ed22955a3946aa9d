package dev.tenon.internal.link;

import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.NullArgument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls a member as Kotlin's own code would: with default arguments, and value classes unboxed. */
final class KotlinCall {
  private final MethodHandle target;

  // By the handle's parameter, where a receiver comes first.
  private final @Nullable KotlinValueClass[] valueClasses;
  private final boolean[] usesDefault;
  private final Class<?>[] types;

  private final int receivers;
  private final @Nullable KotlinValueClass result;

  private KotlinCall(
      MethodHandle plain,
      MethodHandle target,
      List<DefaultInjectionPoint> points,
      List<Argument> arguments,
      @Nullable KotlinValueClass result) {
    this.target = target;
    this.result = result;
    types = plain.type().parameterArray();
    receivers = types.length - points.size();
    valueClasses = new KotlinValueClass[types.length];
    usesDefault = new boolean[types.length];
    for (int i = 0; i < points.size(); i++) {
      valueClasses[receivers + i] = points.get(i).valueClass();
      usesDefault[receivers + i] = mayUseDefault(points, arguments, i);
    }
  }

  /** The arguments are those of the points, after a receiver if there is one. */
  static boolean isNeeded(List<DefaultInjectionPoint> points, List<Argument> arguments) {
    for (int i = 0; i < points.size(); i++) {
      if (points.get(i).valueClass() != null || mayUseDefault(points, arguments, i)) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayUseDefault(
      List<DefaultInjectionPoint> points, List<Argument> arguments, int index) {
    Argument argument = arguments.get(arguments.size() - points.size() + index);
    return points.get(index).hasDefault()
        && (argument instanceof NullArgument || argument instanceof SuppliedArgument);
  }

  /** Returns a handle in place of {@code plain}, which also boxes a {@code result}. */
  static MethodHandle adapt(
      Member member,
      MethodHandle plain,
      List<DefaultInjectionPoint> points,
      List<Argument> arguments,
      @Nullable KotlinValueClass result,
      MemberAccess access)
      throws MemberAccess.Denied {
    MethodHandle target =
        points.stream().anyMatch(DefaultInjectionPoint::hasDefault)
            ? access.handle(defaultsStub((Executable) member))
            : plain;
    int count = target.type().parameterCount();
    KotlinCall call =
        new KotlinCall(
            plain,
            target.asType(MethodType.genericMethodType(count)).asSpreader(Object[].class, count),
            points,
            arguments,
            result);
    try {
      MethodHandle invoke =
          MethodHandles.lookup()
              .findVirtual(
                  KotlinCall.class,
                  "invoke",
                  MethodType.methodType(Object.class, int.class, Object[].class));
      return MethodHandles.insertArguments(invoke, 0, call, count)
          .asCollector(Object[].class, plain.type().parameterCount());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("invoke", e);
    }
  }

  /**
   * The stub takes the same arguments, then a mask of the absent ones for each 32, then a marker.
   */
  private static Executable defaultsStub(Executable written) {
    Class<?> owner = written.getDeclaringClass();
    List<Executable> candidates = new ArrayList<>();
    if (written instanceof Constructor<?>) {
      candidates.addAll(List.of(owner.getDeclaredConstructors()));
    } else {
      for (Class<?> type : TypeHierarchy.supertypes(owner)) {
        Stream.concat(
                Stream.of(type),
                Stream.of(type.getDeclaredClasses())
                    .filter(inner -> inner.getSimpleName().equals("DefaultImpls")))
            .flatMap(home -> Stream.of(home.getDeclaredMethods()))
            .filter(method -> method.getName().equals(written.getName() + "$default"))
            .forEach(candidates::add);
      }
    }
    int count = written.getParameterCount();
    int first = written instanceof Method ? 1 : 0;
    for (Executable stub : candidates) {
      Class<?>[] types = stub.getParameterTypes();
      if (stub.isSynthetic()
          && types.length == first + count + (count + 31) / 32 + 1
          && Arrays.equals(types, first, first + count, written.getParameterTypes(), 0, count)) {
        return stub;
      }
    }
    throw new IncompatibleClassChangeError(
        "The default arguments of " + Types.signature(written) + " were not found");
  }

  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private @Nullable Object invoke(int count, @Nullable Object[] given) throws Throwable {
    @Nullable Object[] values = Arrays.copyOf(given, count);
    int[] masks = new int[Math.max(0, count - given.length - 1)];
    for (int i = receivers; i < given.length; i++) {
      Object value = given[i];
      KotlinValueClass valueClass = valueClasses[i];
      if (value == null && usesDefault[i]) {
        masks[(i - receivers) / 32] |= 1 << ((i - receivers) % 32);
        values[i] = Array.get(Array.newInstance(types[i], 1), 0);
      } else if (value != null && valueClass != null) {
        values[i] =
            valueClass.type().isInstance(value)
                ? valueClass.unbox(value)
                : valueClass.construct(value);
      }
    }
    for (int i = 0; i < masks.length; i++) {
      values[given.length + i] = masks[i];
    }
    Object returned = (Object) target.invokeExact(values);
    return result == null || returned == null ? returned : result.box(returned);
  }
}
