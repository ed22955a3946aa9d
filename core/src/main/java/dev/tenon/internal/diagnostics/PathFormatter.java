package dev.tenon.internal.diagnostics;

import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Finds and draws paths through the graph, for messages. */
public final class PathFormatter {
  private static final int ENDS_SHOWN = 8;

  private PathFormatter() {}

  public static String lifetime(ServiceNode node) {
    return node.lifetime().name().toLowerCase(Locale.ROOT);
  }

  static String describe(ServiceNode node) {
    if (node.isUnregistered()) {
      return node + " (not registered either)";
    }
    String key = node.key().toString();
    return node
        + " ("
        + lifetime(node)
        + (key.equals(node.toString()) || node.target() instanceof MethodCallTarget
            ? ""
            : " " + key)
        + ", registered at "
        + node.site()
        + ")";
  }

  /** A node, and below it each of the edges that lead on from it. */
  public static String tree(ServiceNode start, List<DependencyEdge> edges) {
    StringBuilder text = new StringBuilder("  ").append(describe(start));
    int drawn = 0;
    for (int i = 0; i < edges.size(); i++) {
      DependencyEdge edge = edges.get(i);
      if (i < ENDS_SHOWN || i >= edges.size() - ENDS_SHOWN) {
        text.append("\n  ")
            .append("   ".repeat(drawn++))
            .append("└─ ")
            .append(edge.point())
            .append(" → ")
            .append(edge.target())
            .append(" (")
            .append(lifetime(edge.target()))
            .append(')');
      } else if (i == ENDS_SHOWN) {
        text.append("\n  ").append("   ".repeat(drawn++)).append("…");
      }
    }
    return text.toString();
  }

  public static String arrows(List<?> steps) {
    StringJoiner text = new StringJoiner(" → ");
    for (int i = 0; i < steps.size(); i++) {
      if (i < ENDS_SHOWN || i >= steps.size() - ENDS_SHOWN) {
        text.add(steps.get(i).toString());
      } else if (i == ENDS_SHOWN) {
        text.add("(" + (steps.size() - 2 * ENDS_SHOWN) + " more)");
      }
    }
    return text.toString();
  }

  /** A chain of dependents that ends at {@code node}. */
  static List<ServiceNode> fromRoot(ServiceNode node) {
    Set<ServiceNode> seen = new LinkedHashSet<>();
    ServiceNode step = node;
    while (step != null && seen.size() <= DependencyGraph.MAX_DEPTH && seen.add(step)) {
      step = step.dependent();
    }
    List<ServiceNode> path = new ArrayList<>(seen);
    Collections.reverse(path);
    return path;
  }

  /** The fewest edges, at least one, that lead from one node to another; empty if none do. */
  public static List<DependencyEdge> shortest(
      ServiceNode from, ServiceNode to, Predicate<DependencyEdge> usable) {
    Map<ServiceNode, Map.Entry<ServiceNode, DependencyEdge>> reachedBy = new HashMap<>();
    Deque<ServiceNode> queue = new ArrayDeque<>(List.of(from));
    while (!queue.isEmpty() && !reachedBy.containsKey(to)) {
      ServiceNode node = queue.remove();
      for (DependencyEdge edge : node.edges()) {
        if (usable.test(edge)
            && reachedBy.putIfAbsent(edge.target(), Map.entry(node, edge)) == null) {
          queue.add(edge.target());
        }
      }
    }
    List<DependencyEdge> path = new ArrayList<>();
    for (var step = reachedBy.get(to);
        step != null;
        step = step.getKey() == from ? null : reachedBy.get(step.getKey())) {
      path.add(step.getValue());
    }
    Collections.reverse(path);
    return path;
  }
}
