package dev.tenon.internal.support;

import dev.tenon.Key;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Describes a service whose constructor, members and dependencies were chosen by another
 * container's rules. If it is transient, a singleton may keep it, and it needs no scope to be
 * closeable.
 *
 * @param calls the first creates the object; each other is passed that object before its inputs
 * @param declaration the class or method whose annotations describe the service, if any
 * @param receiver the class of the object whose method the declaration is, if it is a method
 * @param helpers the classes that it creates or calls, and that are no services themselves
 * @param closed whether its scope or singleton closes it
 */
public record WiredService(
    List<Call> calls,
    @Nullable AnnotatedElement declaration,
    @Nullable Class<?> receiver,
    List<Class<?>> helpers,
    boolean closed) {
  /**
   * A constructor, a method or a field that was opened to reflection.
   *
   * @param owner the type that gives the member's type variables their values
   */
  public record Call(Member member, Type owner, List<Input> inputs) {}

  /** What one parameter or field receives. */
  public sealed interface Input {}

  /** The service of a key. */
  public record ServiceInput(Key<?> key) implements Input {}

  /** A fixed object, such as a provider, that may get these services later. */
  public record ConstantInput(Object value, List<Key<?>> reached) implements Input {}

  /**
   * The {@link CreationOwner}, or null if there is none.
   *
   * @param needed the services that are then resolved for that owner, which may form a cycle
   * @param reached those that may be resolved later
   */
  public record OwnerInput(List<Key<?>> needed, List<Key<?>> reached) implements Input {}

  /** What a function of the owner returns at each creation, null included. */
  public record ComputedInput(Function<@Nullable CreationOwner, ?> function, OwnerInput owner)
      implements Input {}

  /** A list of other inputs' values. */
  public record ListInput(List<Input> elements) implements Input {}

  /** What Tenon's own rules give the field, or the parameter at this index. */
  public record DeclaredInput(int index) implements Input {}

  /** Returns the class that is constructed, or null if a method returns the object. */
  public @Nullable Class<?> constructedClass() {
    return calls.get(0).member instanceof Constructor<?> constructor
        ? constructor.getDeclaringClass()
        : null;
  }
}
