package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.TeardownOwner;
import dev.tenon.internal.runtime.TransientCycleDetector;
import org.jspecify.annotations.Nullable;

/** Runs an uncached creation that could lead back to itself, where no claim would notice. */
final class CycleCheckOp extends Op {
  private final TransientCycleDetector detector;
  private final ServiceGraph.Service service;
  private final Op creation;

  CycleCheckOp(TransientCycleDetector detector, ServiceGraph.Service service, Op creation) {
    this.detector = detector;
    this.service = service;
    this.creation = creation;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return detector.run(service, creation, owner);
  }
}
