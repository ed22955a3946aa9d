package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Lifetime;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.Slot;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each scope input its cell, and each scoped service its slot. See {@link ScopeSlots}. */
public final class SlotLayout {
  /**
   * Past this many scoped services, clearing one array costs a request more than finding its few
   * slots in trees.
   */
  private static final int FLAT_LIMIT = 512;

  private final Map<ServiceNode, Integer> inputs = new HashMap<>();
  private final Map<ServiceNode, Integer> services = new HashMap<>();

  public SlotLayout(DependencyGraph graph) {
    for (ServiceNode node : graph.nodes()) {
      if (node.input() != null) {
        inputs.putIfAbsent(node.input(), inputs.size());
      }
      // Slots can be reserved together only if they are close.
      ServiceNode next = node;
      while (next != null && hasSlot(next) && services.putIfAbsent(next, services.size()) == null) {
        next = firstScopedDependency(next);
      }
    }
  }

  private static boolean hasSlot(ServiceNode node) {
    return node.lifetime() == Lifetime.SCOPED && node.aliasedNode() == null && node.input() != node;
  }

  private static @Nullable ServiceNode firstScopedDependency(ServiceNode node) {
    for (DependencyEdge edge : node.edges()) {
      ServiceNode target = edge.target().behindAliases();
      if (!edge.isDeferred() && hasSlot(target)) {
        return target;
      }
    }
    return null;
  }

  /** Returns how many slots are in the scope's own array. */
  public int flatSlotCount() {
    return services.size() > FLAT_LIMIT ? 0 : services.size();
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
        ? Slot.inTree(node, position)
        : Slot.flat(node, inputs.size(), position);
  }
}
