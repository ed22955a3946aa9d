package dev.tenon.internal.graph;

import dev.tenon.Lifetime;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Derives each service's {@link ServiceTraits} from the edges. The graph may still have cycles. */
final class GraphAnalyzer {
  private final List<ServiceNode> nodes;

  // By node ID.
  private final @Nullable ServiceNode[] dependents;
  private final int[] depths;
  private final boolean[] needsScope;
  private final boolean[] holdsScoped;
  private final boolean[] reentrant;
  private final boolean[] inherited;

  /** The groups of services that need each other directly, each after those it depends on. */
  final List<List<ServiceNode>> components;

  final List<ServiceNode> dependenciesFirst;

  GraphAnalyzer(List<ServiceNode> nodes, Collection<ServiceNode> inheritedRoots) {
    this.nodes = nodes;
    int size = nodes.size();
    dependents = new ServiceNode[size];
    depths = new int[size];
    needsScope = new boolean[size];
    holdsScoped = new boolean[size];
    reentrant = new boolean[size];
    inherited = new boolean[size];
    boolean anyDeferred = findDependents();
    components = StronglyConnectedComponents.of(rootsFirst(), EdgeFilter.DIRECT);
    dependenciesFirst = new ArrayList<>(size);
    for (List<ServiceNode> component : components) {
      dependenciesFirst.addAll(component);
    }
    measureDepths();
    // An assisted factory may come before its products in the order, or be needed by them.
    boolean changed;
    do {
      changed = findScopeNeeds();
    } while (changed && anyDeferred);
    if (anyDeferred) {
      findProviderCycles();
    }
    for (ServiceNode root : inheritedRoots) {
      // An alias is only another name, so it is its target that is shared.
      for (ServiceNode node = root;
          node != null && !inherited[node.id()];
          node = node.aliasedNode()) {
        inherited[node.id()] = true;
      }
    }
  }

  ServiceTraits traitsOf(ServiceNode node) {
    int id = node.id();
    return new ServiceTraits(
        dependents[id],
        depths[id],
        needsScope[id],
        holdsScoped[id],
        reentrant[id] || node.wiring().reachesScope(),
        inherited[id]);
  }

  /** Returns whether any edge is deferred. */
  private boolean findDependents() {
    boolean anyDeferred = false;
    for (ServiceNode node : nodes) {
      for (DependencyEdge edge : node.edges()) {
        anyDeferred |= edge.isDeferred();
        if (dependents[edge.target().id()] == null) {
          dependents[edge.target().id()] = node;
        }
      }
    }
    return anyDeferred;
  }

  // Starting from the roots keeps a service next to its dependencies, and so their slots too.
  private List<ServiceNode> rootsFirst() {
    List<ServiceNode> roots = new ArrayList<>(nodes.size());
    List<ServiceNode> others = new ArrayList<>(nodes.size());
    for (ServiceNode node : nodes) {
      (dependents[node.id()] == null ? roots : others).add(node);
    }
    roots.addAll(others);
    return roots;
  }

  private void measureDepths() {
    for (ServiceNode node : dependenciesFirst) {
      int below = 0;
      for (DependencyEdge edge : node.edges()) {
        if (!edge.isDeferred()) {
          below = Math.max(below, depths[edge.target().id()]);
        }
      }
      depths[node.id()] = below + 1;
    }
  }

  /** Makes one pass, and returns whether it changed anything. */
  private boolean findScopeNeeds() {
    boolean changed = false;
    for (ServiceNode node : dependenciesFirst) {
      if (node.lifetime() == Lifetime.SINGLETON) {
        continue;
      }
      boolean scoped = node.lifetime() == Lifetime.SCOPED || node.wiring().scopePoint() != null;
      boolean scope = scoped || node.takesTeardown() || node.isCloseable();
      for (DependencyEdge edge : node.edges()) {
        if (node.sharesScopeWith(edge)) {
          scoped |= holdsScoped[edge.target().id()];
          scope |= needsScope[edge.target().id()];
        }
      }
      // With the container as their owner, the teardown of its products would pile up without end.
      scoped |= scope && node.target() instanceof AssistedFactoryTarget;
      changed |= scoped != holdsScoped[node.id()] || scope != needsScope[node.id()];
      holdsScoped[node.id()] = scoped;
      needsScope[node.id()] = scope;
    }
    return changed;
  }

  private void findProviderCycles() {
    for (List<ServiceNode> component : StronglyConnectedComponents.of(nodes, EdgeFilter.ALL)) {
      if (StronglyConnectedComponents.isCycle(component, EdgeFilter.ALL)) {
        for (ServiceNode node : component) {
          reentrant[node.id()] = true;
        }
      }
    }
  }
}
