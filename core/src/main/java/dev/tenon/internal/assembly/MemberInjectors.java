package dev.tenon.internal.assembly;

import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.link.GraphLinker;
import dev.tenon.internal.plan.Planner;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.runtime.CheckedBinding;
import dev.tenon.internal.runtime.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Links and plans the members of a class when its first object is injected, against the finished
 * graph.
 */
final class MemberInjectors {
  record Injector(ServiceNode node, Plan plan, boolean needsScope, List<CheckedBinding> checks) {}

  private final Map<Class<?>, Injector> byClass = new ConcurrentHashMap<>();
  private final RegistrationSet registry;
  private final DependencyGraph graph;
  private final Planner planner;

  MemberInjectors(RegistrationSet registry, DependencyGraph graph, Planner planner) {
    this.registry = registry;
    this.graph = graph;
    this.planner = planner;
  }

  Injector of(Class<?> type) {
    Injector known = byClass.get(type);
    return known != null ? known : create(type);
  }

  // The planner is not safe for several threads.
  private synchronized Injector create(Class<?> type) {
    Injector injector = byClass.get(type);
    if (injector == null) {
      ServiceNode node = GraphLinker.linkMembers(type, registry, graph);
      boolean needsScope =
          node.takesTeardown()
              || node.wiring().scopePoint() != null
              || node.edges().stream()
                  .anyMatch(edge -> !edge.isDeferred() && edge.target().needsScope());
      List<CheckedBinding> checks = new ArrayList<>();
      for (DependencyEdge edge : node.edges()) {
        if (planner.lookupOf(edge.target()) instanceof CheckedBinding checked) {
          checks.add(checked);
        }
      }
      injector = new Injector(node, planner.planLater(node), needsScope, checks);
      byClass.put(type, injector);
    }
    return injector;
  }
}
