package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;

/** Refuses a chain of dependencies that could overflow a thread's stack. */
final class DepthValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    ServiceNode deepest = null;
    for (ServiceNode node : graph.nodes()) {
      if (deepest == null || node.depth() > deepest.depth()) {
        deepest = node;
      }
    }
    if (deepest != null && deepest.depth() > DependencyGraph.MAX_DEPTH) {
      errors.add(
          deepest,
          deepest
              + " is "
              + deepest.depth()
              + " levels of dependency deep, and the limit is "
              + DependencyGraph.MAX_DEPTH
              + ".",
          "Shorten the chain, or inject a Provider somewhere along it.");
    }
  }
}
