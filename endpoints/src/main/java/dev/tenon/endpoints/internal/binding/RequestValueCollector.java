package dev.tenon.endpoints.internal.binding;

import dev.tenon.InjectionPoint;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.GraphWalker;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Collects the request values in the part of the graph that one route reaches. */
public final class RequestValueCollector {
  /**
   * A request value at its injection point.
   *
   * @param deferred whether it is only reached through a provider
   */
  public record ValueUse(InjectionPoint point, RequestValue value, boolean deferred) {}

  private final RequestValueFactory values;
  private final Set<ServiceGraph.Service> seen = new HashSet<>();

  public RequestValueCollector(RequestValueFactory values) {
    this.values = values;
  }

  /** Every value of a route, as far as its services are registered. */
  public static List<ValueUse> of(
      RouteDefinition endpoint,
      List<RouteGuard> guards,
      ServiceGraph graph,
      RequestValueFactory values) {
    RequestValueCollector reach = new RequestValueCollector(values);
    List<ValueUse> uses = new ArrayList<>();
    List<ServiceGraph.Service> roots = endpoint.roots(guards, graph);
    roots.forEach(root -> uses.addAll(reach.add(root)));
    for (ServiceGraph.Service service : GraphWalker.reachable(roots)) {
      reach.collect(service, /* deferred= */ true, uses);
    }
    return uses;
  }

  /**
   * The values that making {@code root} needs, beyond those of the roots added before;
   * dependencies' first.
   */
  public List<ValueUse> add(ServiceGraph.Service root) {
    List<ValueUse> uses = new ArrayList<>();
    collect(root, /* deferred= */ false, uses);
    return uses;
  }

  private void collect(ServiceGraph.Service root, boolean deferred, List<ValueUse> uses) {
    for (ServiceGraph.Service service : GraphWalker.dependenciesFirst(root, seen)) {
      for (InjectionPoint point : service.suppliedPoints()) {
        values.find(point).ifPresent(value -> uses.add(new ValueUse(point, value, deferred)));
      }
    }
  }
}
