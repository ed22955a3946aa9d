package dev.tenon.internal.runtime;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Produces one value. */
public abstract class Plan implements BiFunction<Object, @Nullable Object[], Object> {
  protected Plan() {}

  /**
   * Runs the plan. That of a scoped service expects that this thread just saw its slot empty.
   *
   * @param scope null only for a plan that the graph showed to need none
   */
  public final Object run(@Nullable DefaultScope scope) {
    return scope == null ? call(null, null, false) : call(scope, scope.slots(), scope.mayMark());
  }

  /** Runs the plan, with what {@link #run} reads from the scope once for all the plans below. */
  public abstract Object call(
      @Nullable DefaultScope scope, @Nullable Object @Nullable [] slots, boolean marking);

  /**
   * Creates a product of an assisted factory, given its {@link AssistedFactoryContext}. The
   * factory's class lies in the user's module, and can name only the JDK's types.
   */
  @Override
  public final Object apply(Object context, @Nullable Object[] given) {
    return runWith(((AssistedFactoryContext) context).enter(), given);
  }

  public final Object runWith(@Nullable DefaultScope scope, @Nullable Object[] given) {
    return scope == null
        ? make(null, null, false, given)
        : make(scope, scope.slots(), scope.mayMark(), given);
  }

  /** What the plan of a product has in place of {@link #call}. */
  public abstract Object make(
      @Nullable DefaultScope scope,
      @Nullable Object @Nullable [] slots,
      boolean marking,
      @Nullable Object[] given);
}
