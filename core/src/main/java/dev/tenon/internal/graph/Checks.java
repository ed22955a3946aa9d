package dev.tenon.internal.graph;

import dev.tenon.Lifetime;
import dev.tenon.internal.registration.Recipe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The checks on a linked graph: cycles, depth and lifetimes. */
final class Checks {
  static final int MAX_DEPTH = 1_024;

  private final Faults faults;

  Checks(Faults faults) {
    this.faults = faults;
  }

  /** Checks the nodes, and returns them with each after those it needs. */
  List<Node> run(List<Node> nodes) {
    List<Node> order = new ArrayList<>(nodes.size());
    Node deepest = null;
    boolean anyDeferred = false;
    for (List<Node> component : Components.of(nodes, false)) {
      if (Components.isCycle(component, false)) {
        refuseCycle(component);
      }
      for (Node node : component) {
        anyDeferred |= measure(node);
        checkLifetimes(node);
        order.add(node);
        if (deepest == null || node.depth > deepest.depth) {
          deepest = node;
        }
      }
    }
    if (deepest != null && deepest.depth > MAX_DEPTH) {
      faults.add(
          deepest,
          deepest
              + " is "
              + deepest.depth
              + " levels of dependency deep, and the limit is "
              + MAX_DEPTH
              + ".",
          "Shorten the chain, or inject a Provider somewhere along it.");
    }
    if (anyDeferred) {
      markReentrant(nodes);
    }
    return order;
  }

  /** Sets the node's depth and need for a scope; returns whether it has a deferred edge. */
  private static boolean measure(Node node) {
    boolean anyDeferred = false;
    boolean needsScope =
        node.lifetime() == Lifetime.SCOPED
            || node.takesTeardown
            || node.scopePoint != null
            || node.isCloseable();
    int below = 0;
    for (Edge edge : node.edges) {
      anyDeferred |= edge.isDeferred();
      if (!edge.isDeferred()) {
        below = Math.max(below, edge.target().depth);
        needsScope |= edge.target().needsScope;
      }
    }
    node.depth = below + 1;
    node.needsScope = needsScope && node.lifetime() != Lifetime.SINGLETON;
    return anyDeferred;
  }

  private static void markReentrant(List<Node> nodes) {
    for (List<Node> component : Components.of(nodes, true)) {
      if (Components.isCycle(component, true)) {
        for (Node node : component) {
          node.reentrant = true;
        }
      }
    }
  }

  private void refuseCycle(List<Node> component) {
    Set<Node> members = new HashSet<>(component);
    Set<Node> shown = new HashSet<>();
    // A few cycles of each tangle: every search may read all of it.
    List<Node> starts = component.stream().sorted(Comparator.comparingInt(Node::id)).toList();
    int searches = 10;
    for (Node start : starts) {
      if (shown.contains(start) || searches-- <= 0) {
        continue;
      }
      List<Edge> cycle =
          Paths.shortest(
              start, start, edge -> !edge.isDeferred() && members.contains(edge.target()));
      List<Node> path = new ArrayList<>(List.of(start));
      cycle.forEach(edge -> path.add(edge.target()));
      shown.addAll(path);
      faults.add(
          start
              + " depends on itself, in the cycle "
              + Paths.arrows(path)
              + ".\n"
              + Paths.tree(start, cycle)
              + "\nBreak the cycle: inject Provider<"
              + start.key()
              + "> in "
              + path.get(path.size() - 2)
              + ", or move what they share to a new service.");
    }
  }

  private void checkLifetimes(Node node) {
    boolean singleton = node.lifetime() == Lifetime.SINGLETON;
    if (singleton && node.scopePoint != null) {
      faults.add(
          node,
          node.scopePoint,
          "Singleton " + node + " depends on Scope, and would keep the first one forever.",
          "Make " + node + " scoped, or inject Provider<Scope>.");
    }
    for (Edge edge : node.edges) {
      Node target = edge.target();
      if (edge.isFresh() && !isRenewable(target)) {
        faults.add(
            "@Fresh cannot make a new "
                + target.key()
                + ": it is a singleton, an instance or a scope input.\n"
                + Paths.tree(node, List.of(edge))
                + "\nRemove @Fresh, or register it with addScoped.");
      } else if (singleton && !edge.isDeferred() && target.lifetime() != Lifetime.SINGLETON) {
        String mend =
            node.supplied.contains(edge.point())
                ? "Make " + node + " scoped: this value differs from one scope to the next."
                : target.lifetime() == Lifetime.SCOPED || target.needsScope
                    ? "Make " + node + " scoped, or inject Provider<" + target.key() + ">."
                    : "Make " + target + " a singleton, or inject Provider<" + target.key() + ">.";
        faults.add(
            "Singleton "
                + node
                + " depends on "
                + Paths.lifetime(target)
                + " "
                + target.key()
                + ", and would keep the first one forever.\n"
                + Paths.tree(node, List.of(edge))
                + "\n"
                + mend);
      }
    }
  }

  private static boolean isRenewable(Node target) {
    Node node = target;
    for (int hops = 0;
        hops <= MAX_DEPTH && node.recipe() instanceof Recipe.Alias && !node.edges.isEmpty();
        hops++) {
      node = node.edges.get(0).target();
    }
    return node.lifetime() != Lifetime.SINGLETON && !(node.recipe() instanceof Recipe.Input);
  }
}
