package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the asynchronous factories that a resolution needs, and then runs its usual plan. */
record ParallelAsyncOp(List<AsyncDependency> needs, Op resolve) implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    AsyncFactoryScheduler launch = new AsyncFactoryScheduler(needs, scope);
    Object value;
    try {
      launch.startAndAwait();
      value = resolve.select(scope).run(scope, null);
    } catch (Throwable failure) {
      launch.abandon(failure);
      throw failure;
    }
    launch.abandon(null);
    return value;
  }
}
