package dev.tenon.internal.plan;

import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.SingletonBinding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out, at build, the part of the graph that leads to asynchronous factories. */
final class AsyncDependencyGraph {
  private final Map<ServiceNode, AsyncCreateOp> creations = new HashMap<>();
  private final Map<ServiceNode, AsyncCreateOp> freshCreations = new HashMap<>();
  private final Map<ServiceNode, AsyncDependency> needs = new HashMap<>();

  AsyncCreateOp register(ServiceNode node, Instance instance, AsyncCreateOp creation) {
    (instance == Instance.FRESH ? freshCreations : creations).put(node, creation);
    return creation;
  }

  @Nullable AsyncCreateOp creation(ServiceNode node) {
    return creations.get(node);
  }

  /** Takes each node after those it needs. Returns null for one that leads to no such factory. */
  @Nullable AsyncDependency add(
      ServiceNode node, @Nullable SingletonBinding holder, @Nullable ScopedOp slot) {
    ServiceNode aliased = node.aliasedNode();
    AsyncDependency need =
        aliased != null ? needs.get(aliased) : of(node, holder, slot, Instance.USUAL);
    if (need != null) {
      needs.put(node, need);
    }
    return need;
  }

  private @Nullable AsyncDependency of(
      ServiceNode node,
      @Nullable SingletonBinding holder,
      @Nullable ScopedOp slot,
      Instance instance) {
    List<AsyncDependency> below = new ArrayList<>();
    for (DependencyEdge edge : node.edges()) {
      AsyncDependency need = edge.isDeferred() ? null : needs.get(edge.target());
      if (need != null
          && (edge.isFresh()
              || (instance == Instance.FRESH && edge.target() == node.decorated()))) {
        need = of(need.service, null, null, Instance.FRESH);
      }
      if (need != null) {
        below.add(need);
      }
    }
    AsyncCreateOp creation = (instance == Instance.FRESH ? freshCreations : creations).get(node);
    return creation == null && below.isEmpty()
        ? null
        : new AsyncDependency(node, creation, holder, slot, below);
  }
}
