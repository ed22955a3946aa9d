package dev.tenon.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Tarjan's strongly connected components, without recursion: the graph's depth is not yet known to
 * be sane.
 */
final class Components {
  private final List<List<Node>> found = new ArrayList<>();
  private final Deque<Node> pending = new ArrayDeque<>();
  private final Deque<Node> path = new ArrayDeque<>();
  private final boolean followDeferred;
  private final int[] number;
  private final int[] low;
  private final int[] nextEdge;
  private final boolean[] placed;
  private int visits;

  private Components(int size, boolean followDeferred) {
    this.followDeferred = followDeferred;
    number = new int[size];
    low = new int[size];
    nextEdge = new int[size];
    placed = new boolean[size];
  }

  /** The components, each after those it depends on. */
  static List<List<Node>> of(List<Node> nodes, boolean followDeferred) {
    Components search = new Components(nodes.size(), followDeferred);
    // Starting from the roots keeps a service next to its dependencies, and so their slots too.
    for (Node node : nodes) {
      if (node.dependent == null) {
        search.visit(node);
      }
    }
    for (Node node : nodes) {
      search.visit(node);
    }
    return search.found;
  }

  static boolean isCycle(List<Node> component, boolean followDeferred) {
    Node first = component.get(0);
    for (Edge edge : first.edges) {
      if (edge.target() == first && (followDeferred || !edge.isDeferred())) {
        return true;
      }
    }
    return component.size() > 1;
  }

  private void visit(Node start) {
    if (number[start.id] == 0) {
      enter(start);
    }
    while (!path.isEmpty()) {
      Node node = path.element();
      if (nextEdge[node.id] == node.edges.size()) {
        leave(node);
        continue;
      }
      Edge edge = node.edges.get(nextEdge[node.id]++);
      int target = edge.target().id;
      if (edge.isDeferred() && !followDeferred) {
        continue;
      }
      if (number[target] == 0) {
        enter(edge.target());
      } else if (!placed[target]) {
        low[node.id] = Math.min(low[node.id], number[target]);
      }
    }
  }

  private void enter(Node node) {
    number[node.id] = ++visits;
    low[node.id] = visits;
    path.push(node);
    pending.push(node);
  }

  private void leave(Node node) {
    path.pop();
    if (low[node.id] < number[node.id]) {
      int parent = path.element().id;
      low[parent] = Math.min(low[parent], low[node.id]);
      return;
    }
    List<Node> component = new ArrayList<>(1);
    while (!placed[node.id]) {
      Node member = pending.pop();
      placed[member.id] = true;
      component.add(member);
    }
    found.add(component);
  }
}
