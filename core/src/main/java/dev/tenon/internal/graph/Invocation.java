package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.MemberAccess;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes the call of a constructor, method, field setter or factory. An instance method's first
 * argument is its receiver, unless it is an injected member.
 *
 * @param member null if only the handle says what is called
 * @param prepared null for a member that was opened to reflection, whose handle can wait
 * @param async whether the result is a {@code CompletionStage} of the value
 */
public record Invocation(
    @Nullable Member member,
    @Nullable MethodHandle prepared,
    List<Argument> arguments,
    boolean async) {
  public Invocation {
    arguments = List.copyOf(arguments);
  }

  public static Invocation ofOpened(Member member, List<Argument> arguments) {
    return new Invocation(member, null, arguments, /* async= */ false);
  }

  public static Invocation ofHandle(MethodHandle handle, List<Argument> arguments) {
    return new Invocation(null, handle, arguments, /* async= */ false);
  }

  public Invocation asAsync() {
    return new Invocation(member, prepared, arguments, /* async= */ true);
  }

  /** Returns the handle that defines the call. A cold JVM takes long to make one. */
  public MethodHandle handle() {
    return prepared != null ? prepared : MemberAccess.handleOfOpened(requireNonNull(member));
  }
}
