package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.diagnostics.PathFormatter;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Refuses services that need each other without a provider between. */
final class DependencyCycleValidator implements GraphValidator {
  /** A few cycles of each group are shown, as every search may read all of it. */
  private static final int MAX_SEARCHES = 10;

  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (List<ServiceNode> group : graph.cycles()) {
      report(group, errors);
    }
  }

  private static void report(List<ServiceNode> group, ErrorCollector errors) {
    Set<ServiceNode> members = new HashSet<>(group);
    Set<ServiceNode> shown = new HashSet<>();
    int searches = MAX_SEARCHES;
    for (ServiceNode start :
        group.stream().sorted(Comparator.comparingInt(ServiceNode::id)).toList()) {
      if (shown.contains(start) || searches-- <= 0) {
        continue;
      }
      List<DependencyEdge> cycle =
          PathFormatter.shortest(
              start, start, edge -> !edge.isDeferred() && members.contains(edge.target()));
      List<ServiceNode> path = new ArrayList<>(List.of(start));
      cycle.forEach(edge -> path.add(edge.target()));
      shown.addAll(path);
      errors.add(
          start
              + " depends on itself, in the cycle "
              + PathFormatter.arrows(path)
              + ".\n"
              + PathFormatter.tree(start, cycle)
              + "\nBreak the cycle: inject Provider<"
              + start.key()
              + "> in "
              + path.get(path.size() - 2)
              + ", or move what they share to a new service.\nIf you cannot edit them, register a Factory that takes that Provider; or, for classes of one lifetime that use fields or setters, call allowMemberCycles().");
    }
  }
}
