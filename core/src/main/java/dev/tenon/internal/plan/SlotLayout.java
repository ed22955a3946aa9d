package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Lifetime;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.ScopedBinding;
import java.util.HashMap;
import java.util.Map;

/** Gives each scope input its cell, and each scoped service its slot. See {@link ScopeSlots}. */
public final class SlotLayout {
  /**
   * Past this many scoped services, clearing one array costs a request more than finding its few
   * slots in trees.
   */
  private static final int FLAT_LIMIT = 512;

  record Slot(int index, int path) {}

  private final Map<ServiceNode, Integer> inputs = new HashMap<>();
  private final Map<ServiceNode, Integer> services = new HashMap<>();

  public SlotLayout(DependencyGraph graph) {
    for (ServiceNode node : graph.nodes()) {
      if (node.input() != null) {
        inputs.putIfAbsent(node.input(), inputs.size());
      }
      if (node.lifetime() == Lifetime.SCOPED
          && node.aliasedNode() == null
          && node.input() != node) {
        services.put(node, services.size());
      }
    }
  }

  public int inputCount() {
    return inputs.size();
  }

  public int cellCount() {
    return inputs.size()
        + (services.size() > FLAT_LIMIT
            ? ScopeSlots.TREES
            : ScopeSlots.CELLS_PER_SLOT * services.size());
  }

  int cellOf(ServiceNode input) {
    return requireNonNull(inputs.get(input));
  }

  Slot slotOf(ServiceNode node) {
    int position = requireNonNull(services.get(node));
    return services.size() > FLAT_LIMIT
        ? new Slot(0, position)
        : new Slot(inputs.size() + ScopeSlots.CELLS_PER_SLOT * position, ScopedBinding.FLAT);
  }
}
