package dev.tenon.endpoints.internal.guards;

import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.OAuth2;
import dev.tenon.endpoints.OpenIdConnect;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.GraphWalker;
import dev.tenon.internal.support.ServiceDetails;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides which guards a route runs, and in which order. The handler, the start-up checks and the
 * OpenAPI document all ask here.
 *
 * <p>A route's guards are its groups', its controller's and its method's, then those of each
 * service that it reaches. Each comes after the guards of the services that it needs itself.
 */
public final class GuardPlanner {

  private static final List<Class<? extends Annotation>> CREDENTIALS =
      List.of(Bearer.class, OAuth2.class, OpenIdConnect.class, Basic.class, ApiKey.class);

  /** The services that the routes planned so far reach. */
  final Set<ServiceGraph.Service> reached = new HashSet<>();

  /** The guarded services that one of their own guards needs, with that guard. */
  final Map<ServiceGraph.Service, RouteGuard> circular = new LinkedHashMap<>();

  private final ServiceGraph graph;
  private final Map<ServiceGraph.Service, List<RouteGuard>> known = new HashMap<>();

  public GuardPlanner(ServiceGraph graph) {
    this.graph = graph;
  }

  /** The guards that must pass before the route's handler, in order. */
  public List<RouteGuard> of(RouteDefinition endpoint) {
    Map<Object, RouteGuard> order = new LinkedHashMap<>();
    Set<Object> begun = new HashSet<>();
    endpoint.groupGuards().forEach(guard -> add(guard, order, begun));
    on(endpoint.annotatedElements()).forEach(guard -> add(guard, order, begun));
    addBelow(endpoint.key(), order, begun);
    if (endpoint.isSocket()) {
      credentialReaders(endpoint)
          .forEach(service -> add(RouteGuard.of(service.key()), order, begun));
    }
    return List.copyOf(order.values());
  }

  /**
   * A WebSocket outlives its token. So a service that reads credentials for it counts as a guard,
   * and is created again for each check, even if only an inherited service takes it.
   */
  private List<ServiceGraph.Service> credentialReaders(RouteDefinition socket) {
    return GraphWalker.createdWith(graph.find(socket.key()).stream().toList()).stream()
        .filter(service -> !service.key().equals(socket.key()) && reads(service, CREDENTIALS))
        .filter(
            service ->
                GraphWalker.reachable(List.of(service)).stream()
                    .noneMatch(part -> reads(part, List.of(Body.class))))
        .toList();
  }

  private static boolean reads(
      ServiceGraph.Service service, List<Class<? extends Annotation>> values) {
    return service.suppliedPoints().stream()
        .anyMatch(point -> values.stream().anyMatch(point.element()::isAnnotationPresent));
  }

  /** The guards that must pass before a lookup of the service, in order. */
  List<RouteGuard> of(ServiceGraph.Service service) {
    Map<Object, RouteGuard> order = new LinkedHashMap<>();
    addBelow(List.of(service), order, new HashSet<>());
    return List.copyOf(order.values());
  }

  /** Whether each new object of this guard would get the servlet request. Safe on any thread. */
  boolean takesServletRequest(Key<?> guard) {
    List<ServiceGraph.Service> root =
        graph.find(guard).filter(service -> !service.isInherited()).stream().toList();
    return GraphWalker.reachable(root, edge -> !edge.target().isInherited()).stream()
        .anyMatch(service -> service.key().rawType() == HttpServletRequest.class);
  }

  /** The guarded services that pass the test, and all that hold one of those. */
  Set<ServiceGraph.Service> holdingGuarded(Predicate<ServiceGraph.Service> test) {
    Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents = new HashMap<>();
    Deque<ServiceGraph.Service> next = new ArrayDeque<>();
    for (ServiceGraph.Service service : graph.services()) {
      if (!on(service).isEmpty() && test.test(service)) {
        next.add(service);
      }
    }
    for (ServiceGraph.Service service :
        next.isEmpty() ? List.<ServiceGraph.Service>of() : graph.services()) {
      for (ServiceGraph.Service held : ((ServiceDetails) service).heldServices()) {
        dependents.computeIfAbsent(held, unused -> new ArrayList<>()).add(service);
      }
    }
    Set<ServiceGraph.Service> found = new HashSet<>();
    while (!next.isEmpty()) {
      ServiceGraph.Service service = next.remove();
      if (found.add(service)) {
        next.addAll(dependents.getOrDefault(service, List.of()));
      }
    }
    return found;
  }

  /** Returns false if the guard is still waiting for those below it. */
  private boolean add(RouteGuard guard, Map<Object, RouteGuard> order, Set<Object> begun) {
    if (begun.add(guard.identity())) {
      addBelow(guard.key(), order, begun);
      order.put(guard.identity(), guard);
    }
    return order.containsKey(guard.identity());
  }

  private void addBelow(Key<?> root, Map<Object, RouteGuard> order, Set<Object> begun) {
    addBelow(graph.find(root).stream().toList(), order, begun);
  }

  // Also behind providers: by the time one is called, the handler may have had its effects.
  private void addBelow(
      List<ServiceGraph.Service> roots, Map<Object, RouteGuard> order, Set<Object> begun) {
    for (ServiceGraph.Service service : GraphWalker.reachable(roots)) {
      reached.add(service);
      for (RouteGuard guard : on(service)) {
        if (!add(guard, order, begun)) {
          circular.putIfAbsent(service, guard);
        }
      }
    }
  }

  /** The guards that protect a service. */
  List<RouteGuard> on(ServiceGraph.Service service) {
    return known.computeIfAbsent(
        service,
        each ->
            Stream.concat(
                    on(GuardSources.declared(each)).stream(),
                    on(GuardSources.wrapped(each)).stream())
                .toList());
  }

  static List<RouteGuard> on(Collection<AnnotatedElement> sources) {
    return sources.stream().flatMap(source -> RouteGuard.on(source).stream()).toList();
  }
}
