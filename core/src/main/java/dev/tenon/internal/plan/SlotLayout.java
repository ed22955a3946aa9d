package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Lifetime;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.ScopeSlots;
import java.util.HashMap;
import java.util.Map;

/** Gives each scope input, then each scoped service, its slot. */
public final class SlotLayout {
  private final Map<ServiceNode, Integer> indexes = new HashMap<>();
  private final int inputs;

  public SlotLayout(DependencyGraph graph) {
    for (ServiceNode node : graph.nodes()) {
      if (node.input() != null) {
        indexes.putIfAbsent(node.input(), indexes.size());
      }
    }
    inputs = indexes.size();
    for (ServiceNode node : graph.nodes()) {
      if (node.lifetime() == Lifetime.SCOPED && node.aliasedNode() == null) {
        indexes.putIfAbsent(node, indexes.size());
      }
    }
  }

  public int size() {
    return indexes.size();
  }

  public int inputs() {
    return inputs;
  }

  int slot(ServiceNode node) {
    return ScopeSlots.slotOf(requireNonNull(indexes.get(node)), size());
  }
}
