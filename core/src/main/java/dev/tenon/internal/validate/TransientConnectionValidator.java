package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.support.DatabaseTypes;
import dev.tenon.internal.support.Types;

/** Refuses an unmarked {@code @Provides} method that opens a connection each time it is called. */
final class TransientConnectionValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ServiceNode node : graph.nodes()) {
      if (node.lifetime() == Lifetime.TRANSIENT
          && node.target() instanceof ProvidesTarget provides
          && DatabaseTypes.isConnection(node.key().rawType())
          && !passesOneOn(node)) {
        errors.add(
            "The @Provides method "
                + Types.signature(provides.method())
                + ", installed at "
                + node.site()
                + ", is transient, so each service in a scope would get its own "
                + node.key()
                + ", and its own transaction.\nMark it @Scoped, or install JdbcModule or JpaModule in its place.");
      }
    }
  }

  private static boolean passesOneOn(ServiceNode node) {
    return node.isBorrowed()
        || node.edges().stream()
            .anyMatch(
                edge ->
                    !edge.isFresh() && DatabaseTypes.isConnection(edge.target().key().rawType()));
  }
}
