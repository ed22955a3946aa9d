package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.Plan;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a plan. {@link #run} and {@link #emit} make the same calls into the runtime and
 * into user code, in the same order.
 */
abstract class Op extends Plan {
  /**
   * Writes code that starts on an empty stack and leaves the value there. By default it calls
   * {@link #run}.
   */
  void emit(PlanEmitter out) {
    out.callRun(this);
  }

  /** Whether running it twice in one scope is as good as running it once. */
  boolean isRepeatable() {
    return false;
  }

  /** Whether, from now on, it neither runs user code nor claims a slot. */
  boolean isImmediate() {
    return false;
  }

  /** Returns the operation that it runs before any but immediate ones; null if there is none. */
  @Nullable Op firstStep() {
    return null;
  }

  static @Nullable Op firstStepOf(Op[] steps) {
    for (Op step : steps) {
      if (!step.isImmediate()) {
        return step;
      }
    }
    return null;
  }

  /** Returns a class that its value is certain to be of. */
  Class<?> resultClass() {
    return Object.class;
  }
}
