package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.MemberAccess;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constructor, method, field setter or factory, with what it is passed.
 *
 * @param prepared the handle; null for a constructor that reflection may call
 * @param member null for a factory
 * @param async whether the result is a stage of the value
 */
public record Invocation(
    @Nullable MethodHandle prepared,
    List<Argument> arguments,
    @Nullable Member member,
    boolean async) {
  /** Takes the arguments; for an injected member, the instance comes first. */
  public MethodHandle handle() {
    return prepared != null ? prepared : MemberAccess.handleOfOpened(requireNonNull(member));
  }

  public static Invocation of(
      @Nullable MethodHandle prepared, List<Argument> arguments, @Nullable Member member) {
    return new Invocation(prepared, arguments, member, /* async= */ false);
  }
}
