package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.TeardownEntry;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a plan. {@link #run} and {@link #emit} make the same calls into the runtime and
 * into user code, in the same order.
 */
interface Op {
  /** Produces the value. {@code teardown} is that of the service being created, if it takes one. */
  Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown);

  /** Creates the product of an assisted factory, if that is what this operation does. */
  default Object make(@Nullable DefaultScope scope, @Nullable Object[] given) {
    throw new UnsupportedOperationException(getClass().getName());
  }

  /**
   * Writes code that starts on an empty stack and leaves the value there. By default it calls
   * {@link #run} on a constant, which the JIT folds well if the operation is a record.
   */
  default void emit(PlanEmitter out) {
    out.callRun(this);
  }

  /**
   * The operation to run in this one's place. Asking first saves stack frames for each level of a
   * deep graph.
   */
  default Op select(@Nullable DefaultScope scope) {
    return this;
  }

  /** Whether running it twice in one scope is as good as running it once. */
  default boolean isRepeatable() {
    return false;
  }
}
