package dev.tenon.internal.validate;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import java.util.List;
import java.util.function.Function;

/** Runs the checks that were added with {@code onGraph}. */
record UserCheckValidator(List<Function<ServiceGraph, List<String>>> checks)
    implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (Function<ServiceGraph, List<String>> check : checks) {
      for (String error : check.apply(graph)) {
        errors.add(error);
      }
    }
  }
}
