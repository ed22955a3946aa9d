package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.WiringException;
import dev.tenon.internal.registration.Registry;
import dev.tenon.internal.registration.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A graph that passed every check. */
public final class Graph implements ServiceGraph {
  private final List<Node> order;
  private final Map<Key<?>, Node> byKey;
  private final Set<Key<?>> generics;

  private Graph(List<Node> order, Map<Key<?>, Node> byKey, Set<Key<?>> generics) {
    this.order = order;
    this.byKey = byKey;
    this.generics = generics;
  }

  /** Links and checks the registrations, or throws a {@link WiringException} with every fault. */
  public static Graph of(Registry registry) {
    Faults faults = new Faults();
    for (String problem : registry.problems) {
      faults.add(problem);
    }
    Catalog catalog = new Catalog(registry, faults);
    Nodes nodes = new Nodes(catalog, registry.decorators, faults);
    for (Map.Entry<Key<?>, Site> eager : registry.eager.entrySet()) {
      checkEager(eager.getKey(), eager.getValue(), nodes, faults);
    }
    Linker linker = new Linker(registry, nodes, faults);
    while (!nodes.unlinked.isEmpty()) {
      linker.link(nodes.unlinked.pop());
    }
    List<Node> order = nodes.isEndless() ? List.of() : new Checks(faults).run(nodes.all);
    Graph graph = new Graph(order, nodes.byKey, catalog.generics.keySet());
    for (Function<ServiceGraph, List<String>> check : registry.checks) {
      check.apply(graph).forEach(faults::add);
    }
    faults.throwIfAny(nodes.byKey.keySet(), registry.sources.keySet());
    return graph;
  }

  private static void checkEager(Key<?> key, Site site, Nodes nodes, Faults faults) {
    Node node = nodes.find(key);
    if (node == null) {
      faults.add(
          "Nothing is registered for "
              + key
              + ", which is made eager at "
              + site
              + ".\n"
              + Suggestions.forKey(key, nodes.byKey.keySet()));
    } else if (node.lifetime() != Lifetime.SINGLETON) {
      faults.add(
          node,
          key + " is made eager at " + site + ", but is not a singleton.",
          "Make it a singleton, or remove the call to eager.");
    }
  }

  /** Every node, each after those it needs. */
  public List<Node> nodes() {
    return order;
  }

  /** The outermost node of each key. */
  public Map<Key<?>, Node> byKey() {
    return byKey;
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
    return Diagrams.mermaid(order);
  }

  @Override
  public String toDot() {
    return Diagrams.dot(order);
  }

  /** Says that a caller asked for an unregistered key, and what to do. */
  public String explainUnregistered(Key<?> key) {
    String mend =
        generics.contains(Key.of(key.rawType()))
            ? "An open generic registration covers only the types that some service depends on. Register this key itself."
            : Suggestions.forKey(key, byKey.keySet());
    return "Nothing is registered for " + key + ". " + mend;
  }

  /** Says why a service cannot be made without a scope. */
  public static String explainNeedForScope(Service service) {
    List<Node> path = new ArrayList<>(List.of((Node) service));
    while (true) {
      Node node = path.get(path.size() - 1);
      String reason =
          node.lifetime() == Lifetime.SCOPED
              ? "is scoped"
              : node.scopePoint != null
                  ? "takes the Scope"
                  : node.takesTeardown || node.isCloseable()
                      ? "needs teardown, which nothing would ever run"
                      : null;
      if (reason != null) {
        return service
            + " cannot be resolved without a scope: "
            + (path.size() == 1
                ? "it " + reason
                : node + " " + reason + " (" + Paths.arrows(path) + ")")
            + ".";
      }
      Optional<Node> next =
          node.edges.stream()
              .filter(edge -> !edge.isDeferred())
              .map(Edge::target)
              .filter(Node::needsScope)
              .findFirst();
      if (next.isEmpty()) {
        return service + " cannot be resolved without a scope.";
      }
      path.add(next.get());
    }
  }

  /** Shows a cycle that was met at run time, given some of the services along it. */
  public static String explainCycle(List<Service> services) {
    List<Object> path = new ArrayList<>(List.of(services.get(0)));
    for (int i = 0; i < services.size(); i++) {
      Node next = (Node) services.get((i + 1) % services.size());
      List<Edge> edges = Paths.shortest((Node) services.get(i), next, edge -> true);
      edges.forEach(edge -> path.add(edge.target()));
      if (edges.isEmpty()) {
        path.addAll(List.of("(a look-up in user code)", next));
      }
    }
    return services.get(0)
        + " is needed while it is being made, in the cycle "
        + Paths.arrows(path)
        + ". Call get() after construction, not in a constructor or factory.";
  }
}
