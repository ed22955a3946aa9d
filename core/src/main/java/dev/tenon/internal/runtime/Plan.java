package dev.tenon.internal.runtime;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Produces one value. */
public abstract class Plan implements BiFunction<Object, @Nullable Object[], Object> {
  protected Plan() {}

  /**
   * Runs the plan.
   *
   * @param owner null only for a plan that the graph showed to need none
   * @param context the {@code Teardown} of the service that is being given the value, if it takes
   *     one; for an assisted factory's product, the arguments of its method
   */
  public abstract Object run(@Nullable TeardownOwner owner, @Nullable Object context);

  /**
   * Takes an {@link AssistedFactoryContext}. The factory's class lies in the user's module, and can
   * name only the JDK's types.
   */
  @Override
  public final Object apply(Object context, @Nullable Object[] arguments) {
    return run(((AssistedFactoryContext) context).enter(), arguments);
  }
}
