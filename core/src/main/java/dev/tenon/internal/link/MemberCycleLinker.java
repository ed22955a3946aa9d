package dev.tenon.internal.link;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.AssistedArgument;
import dev.tenon.internal.graph.Argument.ServiceArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.graph.ServiceWiring;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.MemberCycleTarget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Rewires classes that need each other through their members. One new node creates them all, and
 * each of them takes its object from that node. So the cycle is claimed, published and discarded as
 * a whole, and no thread can see it half injected.
 */
final class MemberCycleLinker {
  private MemberCycleLinker() {}

  /** Leaves a cycle that it cannot create as it is, to be reported. */
  static void link(List<ServiceNode> cycle, NodeTable nodes, List<ServiceWiring> wirings) {
    Set<ServiceNode> inside = new HashSet<>(cycle);
    Lifetime lifetime = cycle.get(0).lifetime();
    for (ServiceNode node : cycle) {
      if (node.lifetime() != lifetime
          || node.isInherited()
          || !(node.aliasedNode() != null || takesCycleDirectly(node, inside))) {
        return;
      }
    }
    List<ServiceNode> members = inConstructionOrder(cycle, inside);
    if (members.isEmpty()) {
      return;
    }
    ServiceNode group =
        nodes.addUnnamed(
            Key.named(Object[].class, "cycle of " + members),
            lifetime,
            new MemberCycleTarget(),
            members.get(0).source());
    WiringBuilder whole = new WiringBuilder(group);
    for (ServiceNode member : members) {
      ServiceWiring own = member.wiring();
      DefaultInjectionPoint point = DefaultInjectionPoint.synthetic("its cycle", 0, member.key());
      whole.elements.add(whole.addDependency(point, member, LookupMode.DIRECT.deferred()));
      whole.takesTeardown |= own.takesTeardown() || member.isCloseable();
      whole.reachesScope |= own.reachesScope();
      List<DependencyEdge> edges = new ArrayList<>();
      for (DependencyEdge edge : own.edges()) {
        if (inside.contains(edge.target())) {
          edges.add(
              new DependencyEdge(
                  edge.target(), edge.point(), /* isDeferred= */ true, edge.isFresh()));
        } else {
          edges.add(edge);
          whole.edges.add(edge);
        }
      }
      edges.add(new DependencyEdge(group, point, /* isDeferred= */ false, /* isFresh= */ false));
      wirings.set(
          member.id(),
          new ServiceWiring(
              edges,
              own.suppliedPoints(),
              own.invocations().stream().map(call -> passing(call, inside, members)).toList(),
              List.of(new ServiceArgument(group)),
              own.scopePoint(),
              own.reachesScope(),
              own.takesTeardown()));
    }
    wirings.add(whole.build());
  }

  /** Whether it is a class, and each of its edges into the cycle is a plain argument. */
  private static boolean takesCycleDirectly(ServiceNode node, Set<ServiceNode> inside) {
    long edges =
        node.edges().stream()
            .filter(edge -> !edge.isDeferred() && inside.contains(edge.target()))
            .count();
    return node.target() instanceof ConstructorTarget
        && edges
            == node.wiring().invocations().stream().flatMap(call -> taken(call, inside)).count();
  }

  private static Stream<ServiceNode> taken(Invocation call, Set<ServiceNode> inside) {
    return call.arguments().stream()
        .filter(
            argument ->
                argument instanceof ServiceArgument service && inside.contains(service.target()))
        .map(argument -> ((ServiceArgument) argument).target().behindAliases());
  }

  /**
   * Returns the classes, each after those that its constructor takes. Empty if there is no such
   * order.
   */
  private static List<ServiceNode> inConstructionOrder(
      List<ServiceNode> cycle, Set<ServiceNode> inside) {
    List<ServiceNode> waiting = new ArrayList<>(cycle);
    waiting.removeIf(node -> node.aliasedNode() != null);
    waiting.sort(Comparator.comparingInt(ServiceNode::id));
    Set<ServiceNode> ordered = new LinkedHashSet<>();
    while (!waiting.isEmpty()) {
      for (ServiceNode node : waiting) {
        if (taken(node.wiring().invocations().get(0), inside).allMatch(ordered::contains)) {
          ordered.add(node);
        }
      }
      if (!waiting.removeIf(ordered::contains)) {
        return List.of();
      }
    }
    return List.copyOf(ordered);
  }

  private static Invocation passing(
      Invocation call, Set<ServiceNode> inside, List<ServiceNode> members) {
    List<Argument> arguments = new ArrayList<>(call.arguments());
    arguments.replaceAll(
        argument ->
            argument instanceof ServiceArgument service && inside.contains(service.target())
                ? new AssistedArgument(members.indexOf(service.target().behindAliases()))
                : argument);
    return new Invocation(call.member(), call.prepared(), arguments, call.async());
  }
}
