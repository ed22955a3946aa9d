package dev.tenon.internal.graph;

import dev.tenon.ServiceGraph;

/**
 * A dependency of one node on another.
 *
 * @param isInSameScope whether a deferred target is still created for the dependent's owner, by
 *     code that the planner does not see
 */
public record DependencyEdge(
    ServiceNode target,
    DefaultInjectionPoint point,
    boolean isDeferred,
    boolean isFresh,
    boolean isInSameScope)
    implements ServiceGraph.Dependency {
  public DependencyEdge(
      ServiceNode target, DefaultInjectionPoint point, boolean isDeferred, boolean isFresh) {
    this(target, point, isDeferred, isFresh, /* isInSameScope= */ false);
  }

  public DependencyEdge inSameScope() {
    return new DependencyEdge(target, point, isDeferred, isFresh, /* isInSameScope= */ true);
  }
}
