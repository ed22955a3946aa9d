package dev.tenon.internal.support;

import dev.tenon.ServiceGraph.Dependency;
import dev.tenon.ServiceGraph.Service;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the services below others. It does not recurse, as a check also sees graphs that are about
 * to be refused for their depth.
 */
public final class GraphWalker {
  private GraphWalker() {}

  /** Returns the roots and all that they lead to, behind providers too, nearest first. */
  public static Set<Service> reachable(Collection<Service> roots) {
    return reachable(roots, edge -> true);
  }

  /** Returns the roots and what is created with them, nearest first. */
  public static Set<Service> createdWith(Collection<Service> roots) {
    return reachable(roots, edge -> !edge.isDeferred());
  }

  public static Set<Service> reachable(Collection<Service> roots, Predicate<Dependency> follow) {
    Set<Service> seen = new LinkedHashSet<>(roots);
    Deque<Service> next = new ArrayDeque<>(seen);
    while (!next.isEmpty()) {
      for (Dependency edge : next.remove().dependencies()) {
        if (follow.test(edge) && seen.add(edge.target())) {
          next.add(edge.target());
        }
      }
    }
    return seen;
  }

  /**
   * Returns what is created with {@code root} and is not yet in {@code seen}, in the order of
   * creation, and adds it there.
   */
  public static List<Service> dependenciesFirst(Service root, Set<Service> seen) {
    record Visit(Service service, Iterator<Dependency> rest) {}
    List<Service> order = new ArrayList<>();
    Deque<Visit> path = new ArrayDeque<>();
    if (seen.add(root)) {
      path.push(new Visit(root, root.dependencies().iterator()));
    }
    while (!path.isEmpty()) {
      if (!path.element().rest.hasNext()) {
        order.add(path.pop().service);
        continue;
      }
      Dependency next = path.element().rest.next();
      if (!next.isDeferred() && seen.add(next.target())) {
        path.push(new Visit(next.target(), next.target().dependencies().iterator()));
      }
    }
    return order;
  }
}
