package dev.tenon.internal.runtime;

import org.jspecify.annotations.Nullable;

/** Produces one value. */
public abstract class Plan {
  protected Plan() {}

  /**
   * Runs the plan. It may be entered with the scope's lock held, and may leave it held.
   *
   * @param scope null only for a plan that the graph showed to need none
   */
  public abstract Object run(@Nullable ScopeState scope);
}
