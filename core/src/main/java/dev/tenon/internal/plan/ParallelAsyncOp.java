package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the asynchronous factories that a resolution needs, and then runs its usual plan. */
final class ParallelAsyncOp extends Op {
  private final List<AsyncDependency> needs;
  private final Op resolution;

  ParallelAsyncOp(List<AsyncDependency> needs, Op resolution) {
    this.needs = needs;
    this.resolution = resolution;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    AsyncFactoryScheduler scheduler = new AsyncFactoryScheduler(needs, owner);
    Object value;
    try {
      scheduler.startAndAwait();
      value = resolution.run(owner, context);
    } catch (Throwable failure) {
      scheduler.abandon(failure);
      throw failure;
    }
    scheduler.abandon(null);
    return value;
  }
}
