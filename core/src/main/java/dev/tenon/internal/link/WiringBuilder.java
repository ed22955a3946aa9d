package dev.tenon.internal.link;

import dev.tenon.InjectionPoint;
import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.FreshArgument;
import dev.tenon.internal.graph.Argument.ServiceArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.graph.ServiceWiring;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the {@link ServiceWiring} of the service that is being linked. */
final class WiringBuilder {
  final ServiceNode node;
  final List<DependencyEdge> edges = new ArrayList<>(2);
  final List<InjectionPoint> suppliedPoints = new ArrayList<>(0);
  final List<Invocation> invocations = new ArrayList<>(1);
  final List<Argument> elements = new ArrayList<>(0);
  @Nullable DefaultInjectionPoint scopePoint;
  boolean reachesScope;
  boolean takesTeardown;

  WiringBuilder(ServiceNode node) {
    this.node = node;
  }

  /** Records an edge, and returns the argument that injects its target. */
  Argument addDependency(DefaultInjectionPoint point, ServiceNode target, LookupMode mode) {
    boolean fresh = mode.isFresh() && target.lifetime() != Lifetime.TRANSIENT;
    edges.add(new DependencyEdge(target, point, mode.isDeferred(), fresh));
    return fresh ? new FreshArgument(target) : new ServiceArgument(target);
  }

  ServiceWiring build() {
    return new ServiceWiring(
        edges, suppliedPoints, invocations, elements, scopePoint, reachesScope, takesTeardown);
  }
}
