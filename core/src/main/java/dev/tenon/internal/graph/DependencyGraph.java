package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the linked services of one container. Immutable. Until it is validated it may have cycles,
 * and lack the edges to missing services.
 */
public final class DependencyGraph implements ServiceGraph {
  /** The most levels of direct dependency, which a default thread stack can resolve. */
  public static final int MAX_DEPTH = 1_024;

  private final List<ServiceNode> order;
  private final List<List<ServiceNode>> components;
  private final Map<Key<?>, ServiceNode> byKey;
  private final Set<Key<?>> generics;
  private final Set<Key<?>> collections;

  /** Completes the nodes. Both lists are in the order of their IDs. */
  public DependencyGraph(
      List<ServiceNode> nodes,
      List<ServiceWiring> wirings,
      Map<Key<?>, ServiceNode> byKey,
      Collection<ServiceNode> inherited,
      Set<Key<?>> generics,
      Set<Key<?>> collections) {
    for (ServiceNode node : nodes) {
      node.setWiring(wirings.get(node.id()));
    }
    GraphAnalyzer analyzer = new GraphAnalyzer(nodes, inherited);
    for (ServiceNode node : nodes) {
      node.setTraits(analyzer.traitsOf(node));
    }
    this.order = List.copyOf(analyzer.dependenciesFirst);
    this.components = analyzer.components;
    this.byKey = Collections.unmodifiableMap(new LinkedHashMap<>(byKey));
    this.generics = new HashSet<>(generics);
    this.collections = new HashSet<>(collections);
  }

  /** Completes a node that depends on this graph, and is no part of it. */
  public void attach(ServiceNode outsider, ServiceWiring wiring) {
    outsider.setWiring(wiring);
  }

  /** Returns every node, each after those it needs. */
  public List<ServiceNode> nodes() {
    return order;
  }

  /** Returns the outermost node of each key. */
  public Map<Key<?>, ServiceNode> byKey() {
    return byKey;
  }

  /** Returns each group of services that need each other without a provider between. */
  public List<List<ServiceNode>> cycles() {
    List<List<ServiceNode>> cycles = new ArrayList<>(0);
    for (List<ServiceNode> component : components) {
      if (StronglyConnectedComponents.isCycle(component, EdgeFilter.DIRECT)) {
        cycles.add(List.copyOf(component));
      }
    }
    return cycles;
  }

  public boolean hasOpenGeneric(Class<?> type) {
    return generics.contains(Key.of(type));
  }

  /** Returns the list or map of contributions that serves this key, or null. */
  public @Nullable Key<?> sourceOfView(Key<?> key) {
    Key<?> source = CollectionViews.source(key);
    return collections.contains(source) && byKey.containsKey(source) ? source : null;
  }

  @Override
  public List<Service> services() {
    return List.copyOf(order);
  }

  @Override
  public Optional<Service> find(Key<?> key) {
    return Optional.ofNullable(byKey.get(requireNonNull(key, "key")));
  }

  @Override
  public String toMermaid() {
    return DiagramWriter.mermaid(order);
  }

  @Override
  public String toDot() {
    return DiagramWriter.dot(order);
  }
}
