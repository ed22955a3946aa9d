package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.diagnostics.PathFormatter;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import java.util.List;

/** Refuses {@code @Fresh} on a service of which there cannot be a second instance. */
final class FreshInstanceValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ServiceNode node : graph.nodes()) {
      for (DependencyEdge edge : node.edges()) {
        if (edge.isFresh() && !canBeCreatedAgain(edge.target().behindAliases())) {
          errors.add(
              "@Fresh cannot create a new "
                  + edge.target().key()
                  + ": it is a singleton, an instance or a scope input.\n"
                  + PathFormatter.tree(node, List.of(edge))
                  + "\nRemove @Fresh, or register it with addScoped.");
        }
      }
    }
  }

  private static boolean canBeCreatedAgain(ServiceNode node) {
    return node.lifetime() != Lifetime.SINGLETON && !(node.target() instanceof ScopeInputTarget);
  }
}
