package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownEntry;
import dev.tenon.internal.runtime.TransientCycleDetector;
import org.jspecify.annotations.Nullable;

/** An uncached creation that could lead back to itself, where no claim would notice. */
record CycleCheckOp(
    TransientCycleDetector cycleDetector, ServiceGraph.Service service, Plan creation)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    return cycleDetector.run(service, creation, scope);
  }
}
