package dev.tenon.internal.link;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.MemberAccess;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a member and its arguments into the call that a plan makes. */
final class InvocationFactory {
  private final MemberAccess access;
  private final ErrorCollector errors;

  InvocationFactory(MemberAccess access, ErrorCollector errors) {
    this.access = access;
    this.errors = errors;
  }

  /**
   * The arguments are those of the points, after a receiver if there is one. Returns null after an
   * error.
   */
  <M extends AccessibleObject & Member> @Nullable Invocation create(
      ServiceNode node, M member, List<DefaultInjectionPoint> points, List<Argument> arguments) {
    boolean kotlin = KotlinClasses.isKotlin(member.getDeclaringClass());
    KotlinValueClass result = null;
    if (kotlin) {
      KotlinMembers.refuseIfUnreadable(member, arguments, errors);
      if (node.target() instanceof ProvidesTarget provides) {
        result = AnnotatedRegistrations.providedValueClass(provides.method());
      }
    }
    boolean adapts = kotlin && (result != null || KotlinCall.isNeeded(points, arguments));
    boolean keepsInitialValue =
        member instanceof Field
            && arguments.get(0) instanceof SuppliedArgument supplied
            && supplied.nullable();
    if (!adapts && !keepsInitialValue && MemberAccess.open(member)) {
      return Invocation.ofOpened(member, arguments);
    }
    try {
      MethodHandle handle = access.handle(member);
      if (adapts) {
        handle = KotlinCall.adapt(member, handle, points, arguments, result, access);
      }
      return Invocation.ofHandle(keepsInitialValue ? unlessNull(handle) : handle, arguments);
    } catch (MemberAccess.Denied denied) {
      errors.add(node, denied.problem, denied.fix);
      return null;
    }
  }

  /** Returns null after an error. */
  @Nullable MethodHandle handle(Method method, ServiceNode node) {
    try {
      return access.handle(method);
    } catch (MemberAccess.Denied denied) {
      errors.add(node, denied.problem, denied.fix);
      return null;
    }
  }

  private static MethodHandle unlessNull(MethodHandle setter) {
    try {
      MethodType type = MethodType.methodType(void.class, Object.class, Object.class);
      MethodHandle isPresent =
          MethodHandles.lookup()
              .findStatic(
                  Objects.class, "nonNull", MethodType.methodType(boolean.class, Object.class));
      return MethodHandles.guardWithTest(
          MethodHandles.dropArguments(isPresent, 0, Object.class),
          setter.asType(type),
          MethodHandles.empty(type));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("nonNull", e);
    }
  }
}
