package dev.tenon.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Finds cycles by Tarjan's algorithm, without recursion: the graph's depth is not yet known to be
 * sane.
 */
public final class StronglyConnectedComponents {
  private final List<List<ServiceNode>> found = new ArrayList<>();
  private final Deque<ServiceNode> pending = new ArrayDeque<>();
  private final Deque<ServiceNode> path = new ArrayDeque<>();
  private final EdgeFilter filter;
  private final int[] number;
  private final int[] low;
  private final int[] nextEdge;
  private final boolean[] placed;
  private int visits;

  private StronglyConnectedComponents(int size, EdgeFilter filter) {
    this.filter = filter;
    number = new int[size];
    low = new int[size];
    nextEdge = new int[size];
    placed = new boolean[size];
  }

  /** The components, each after those it depends on. */
  public static List<List<ServiceNode>> of(List<ServiceNode> nodes, EdgeFilter filter) {
    StronglyConnectedComponents search = new StronglyConnectedComponents(nodes.size(), filter);
    for (ServiceNode node : nodes) {
      search.visit(node);
    }
    return search.found;
  }

  public static boolean isCycle(List<ServiceNode> component, EdgeFilter filter) {
    ServiceNode first = component.get(0);
    for (DependencyEdge edge : first.edges()) {
      if (edge.target() == first && filter.follows(edge)) {
        return true;
      }
    }
    return component.size() > 1;
  }

  private void visit(ServiceNode start) {
    if (number[start.id()] == 0) {
      enter(start);
    }
    while (!path.isEmpty()) {
      ServiceNode node = path.element();
      if (nextEdge[node.id()] == node.edges().size()) {
        leave(node);
        continue;
      }
      DependencyEdge edge = node.edges().get(nextEdge[node.id()]++);
      int target = edge.target().id();
      if (!filter.follows(edge)) {
        continue;
      }
      if (number[target] == 0) {
        enter(edge.target());
      } else if (!placed[target]) {
        low[node.id()] = Math.min(low[node.id()], number[target]);
      }
    }
  }

  private void enter(ServiceNode node) {
    number[node.id()] = ++visits;
    low[node.id()] = visits;
    path.push(node);
    pending.push(node);
  }

  private void leave(ServiceNode node) {
    path.pop();
    if (low[node.id()] < number[node.id()]) {
      int parent = path.element().id();
      low[parent] = Math.min(low[parent], low[node.id()]);
      return;
    }
    List<ServiceNode> component = new ArrayList<>(1);
    while (!placed[node.id()]) {
      ServiceNode member = pending.pop();
      placed[member.id()] = true;
      component.add(member);
    }
    found.add(component);
  }
}
