package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;

/** Checks that each decorator injects the service that it wraps. */
final class DecoratorValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ServiceNode node : graph.nodes()) {
      ServiceNode inner = node.decorated();
      // Without an invocation, its class has an error of its own.
      if (inner != null && inner.dependent() != node && !node.wiring().invocations().isEmpty()) {
        errors.add(
            node,
            "The decorator " + node + " does not take the " + node.key() + " that it wraps.",
            "Add a constructor parameter of that type, or use override to replace the service.");
      }
    }
  }
}
