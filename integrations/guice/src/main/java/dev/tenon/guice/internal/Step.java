package dev.tenon.guice.internal;

import dev.tenon.internal.support.MemberAccess;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call in the creation of an object. The first step of a binding creates the object, and each
 * other is passed it before its inputs.
 *
 * @param member a constructor, a method or a field, opened to reflection
 * @param owner the type that gives the member's type variables their values
 */
record Step(Member member, Type owner, List<Input> inputs) {
  private static final Method APPLY = helper("apply", Function.class, Object.class);
  private static final Method ACCEPT = helper("accept", Object.class, Consumer.class);

  /** What one parameter or field receives. */
  sealed interface Input {}

  /** The object of another binding. */
  record BindingInput(ResolvedBinding target, boolean nullable) implements Input {}

  /** A fixed object, which may get these bindings' objects later. */
  record ConstantInput(Object value, List<ResolvedBinding> reached) implements Input {}

  record ListInput(List<Input> elements) implements Input {}

  /**
   * The scope or the singleton for which an interpreted binding is created, or null.
   *
   * @param needed the bindings that are resolved for that owner
   * @param reached those that are resolved later, or elsewhere
   */
  record OwnerInput(List<ResolvedBinding> needed, List<ResolvedBinding> reached) implements Input {}

  /** What Tenon's own rules give the field, or the parameter at this index. */
  record HostInput(int index) implements Input {}

  /** An argument of an assisted factory's method, or a provider of it. */
  record AssistedInput(int index, boolean nullable, boolean asProvider) implements Input {}

  static <M extends AccessibleObject & Member> Step of(M member, Type owner, List<Input> inputs) {
    if (!MemberAccess.open(member)) {
      throw BindingLinker.error(
          member + " is not accessible. Open its package to the module dev.tenon.");
    }
    return new Step(member, owner, inputs);
  }

  /** Returns a first step that applies a function to one input. */
  static Step applying(Function<@Nullable Object, @Nullable Object> function, Input input) {
    return of(APPLY, Step.class, List.of(constant(function), input));
  }

  /** Returns a later step that shows the object to a consumer. */
  static Step accepting(Consumer<@Nullable Object> consumer) {
    return of(ACCEPT, Step.class, List.of(constant(consumer)));
  }

  static Input constant(Object value) {
    return new ConstantInput(value, List.of());
  }

  /** Returns the bindings that these steps take, now or later. */
  static List<ResolvedBinding> reachedBy(List<Step> steps) {
    List<ResolvedBinding> reached = new ArrayList<>();
    for (Step step : steps) {
      collect(step.inputs, reached, reached);
    }
    return reached;
  }

  /** Returns the input of a step that interprets these. */
  static OwnerInput ownerOf(List<Step> steps) {
    OwnerInput owner = new OwnerInput(new ArrayList<>(), new ArrayList<>());
    for (Step step : steps) {
      collect(step.inputs, owner.needed, owner.reached);
    }
    return owner;
  }

  private static void collect(
      List<Input> inputs, List<ResolvedBinding> now, List<ResolvedBinding> later) {
    for (Input input : inputs) {
      if (input instanceof BindingInput binding) {
        now.add(binding.target);
      } else if (input instanceof ConstantInput constant) {
        later.addAll(constant.reached);
      } else if (input instanceof ListInput list) {
        collect(list.elements, now, later);
      }
    }
  }

  static @Nullable Object apply(
      Function<@Nullable Object, @Nullable Object> function, @Nullable Object input) {
    return function.apply(input);
  }

  static void accept(@Nullable Object object, Consumer<@Nullable Object> consumer) {
    consumer.accept(object);
  }

  private static Method helper(String name, Class<?>... parameters) {
    try {
      return Step.class.getDeclaredMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(name, e);
    }
  }
}
