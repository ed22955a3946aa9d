package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.Plan;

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

  /** Returns a class that its value is certain to be of. */
  Class<?> resultClass() {
    return Object.class;
  }
}
