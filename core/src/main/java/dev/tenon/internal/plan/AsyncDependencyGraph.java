package dev.tenon.internal.plan;

import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.SingletonBinding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out, at build, the part of the graph that leads to asynchronous factories. */
final class AsyncDependencyGraph {
  private final SlotLayout slots;
  private final Map<ServiceNode, AsyncCreateOp> creations = new HashMap<>();
  private final Map<ServiceNode, AsyncCreateOp> renewals = new HashMap<>();
  private final Map<ServiceNode, AsyncDependency> needs = new HashMap<>();

  AsyncDependencyGraph(SlotLayout slots) {
    this.slots = slots;
  }

  AsyncCreateOp register(ServiceNode node, boolean renewing, AsyncCreateOp creation) {
    (renewing ? renewals : creations).put(node, creation);
    return creation;
  }

  @Nullable AsyncCreateOp creation(ServiceNode node) {
    return creations.get(node);
  }

  /** Takes each node after those it needs. Returns null for one that leads to no such factory. */
  @Nullable AsyncDependency add(ServiceNode node, @Nullable SingletonBinding holder) {
    ServiceNode original = node.aliasedNode();
    int slot =
        original == null && node.lifetime() == Lifetime.SCOPED
            ? slots.slot(node)
            : AsyncDependency.NO_SLOT;
    AsyncDependency need =
        original != null ? needs.get(original) : of(node, creations.get(node), holder, slot, false);
    if (need != null) {
      needs.put(node, need);
    }
    return need;
  }

  private @Nullable AsyncDependency of(
      ServiceNode node,
      @Nullable AsyncCreateOp creation,
      @Nullable SingletonBinding holder,
      int slot,
      boolean renewing) {
    List<AsyncDependency> below = new ArrayList<>();
    for (ServiceGraph.Dependency edge : node.dependencies()) {
      ServiceNode target = (ServiceNode) edge.target();
      AsyncDependency need = edge.isDeferred() ? null : needs.get(target);
      if (need != null && (edge.isFresh() || (renewing && target == node.decorated()))) {
        ServiceNode original = (ServiceNode) need.service;
        need = of(original, renewals.get(original), null, AsyncDependency.NO_SLOT, true);
      }
      if (need != null) {
        below.add(need);
      }
    }
    return creation == null && below.isEmpty()
        ? null
        : new AsyncDependency(node, creation, holder, slot, below);
  }
}
