package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeState;
import dev.tenon.internal.runtime.Trail;
import org.jspecify.annotations.Nullable;

/** An uncached creation that could lead back to itself, where no claim would notice. */
record Watched(Trail trail, ServiceGraph.Service service, Plan creation) implements Op {
  @Override
  public Object run(@Nullable ScopeState scope, @Nullable Entry teardown) {
    return trail.run(service, creation, scope);
  }
}
