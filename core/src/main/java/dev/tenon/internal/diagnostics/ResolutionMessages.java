package dev.tenon.internal.diagnostics;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Words the errors that are found at run time and need the graph to be explained. */
public final class ResolutionMessages {
  private ResolutionMessages() {}

  public static String unregistered(DependencyGraph graph, Key<?> key) {
    String fix =
        graph.hasOpenGeneric(key.rawType())
            ? "An open generic registration covers only the types that some service depends on. Register this key itself."
            : KeySuggestions.forKey(key, graph.byKey().keySet());
    return "Nothing is registered for " + key + ". " + fix;
  }

  /** Says why a service cannot be created without a scope. */
  public static String needsScope(ServiceNode service) {
    List<ServiceNode> path = new ArrayList<>(List.of(service));
    while (true) {
      ServiceNode node = path.get(path.size() - 1);
      String reason = ownNeedForScope(node);
      if (reason != null) {
        return service
            + " cannot be resolved without a scope: "
            + (path.size() == 1
                ? "it " + reason
                : node + " " + reason + " (" + PathFormatter.arrows(path) + ")")
            + ".";
      }
      Optional<ServiceNode> next =
          node.edges().stream()
              .filter(edge -> node.sharesScopeWith(edge) && !path.contains(edge.target()))
              .map(DependencyEdge::target)
              .filter(ServiceNode::needsScope)
              .findFirst();
      if (next.isEmpty()) {
        return service + " cannot be resolved without a scope.";
      }
      path.add(next.get());
    }
  }

  private static @Nullable String ownNeedForScope(ServiceNode node) {
    if (node.lifetime() == Lifetime.SCOPED) {
      return "is scoped";
    }
    if (node.wiring().scopePoint() != null) {
      return "takes the Scope";
    }
    return node.takesTeardown() || node.isCloseable()
        ? "needs teardown, which nothing would ever run"
        : null;
  }

  /** Shows a cycle that was met at run time, given some of the services along it. */
  public static String cycle(List<ServiceGraph.Service> services) {
    List<Object> path = new ArrayList<>(List.of(services.get(0)));
    for (int i = 0; i < services.size(); i++) {
      ServiceNode next = (ServiceNode) services.get((i + 1) % services.size());
      List<DependencyEdge> edges =
          PathFormatter.shortest((ServiceNode) services.get(i), next, edge -> true);
      edges.forEach(edge -> path.add(edge.target()));
      if (edges.isEmpty()) {
        path.addAll(List.of("(a lookup in user code)", next));
      }
    }
    return services.get(0)
        + " is needed while it is being created, in the cycle "
        + PathFormatter.arrows(path)
        + ". Call get() after construction, not in a constructor or factory.";
  }
}
