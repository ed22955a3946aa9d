package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Graph;
import dev.tenon.internal.graph.Node;
import dev.tenon.internal.runtime.Slots;
import java.util.HashMap;
import java.util.Map;

/** Gives each scope input, then each scoped service, its slot. */
public final class SlotLayout {
  private final Map<Node, Integer> indexes = new HashMap<>();
  private final int inputs;

  public SlotLayout(Graph graph) {
    for (Node node : graph.nodes()) {
      if (node.input() != null) {
        indexes.putIfAbsent(node.input(), indexes.size());
      }
    }
    inputs = indexes.size();
    for (Node node : graph.nodes()) {
      if (node.lifetime() == Lifetime.SCOPED && node.sameAs() == null) {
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

  int slot(Node node) {
    return Slots.slotOf(requireNonNull(indexes.get(node)), size());
  }
}
