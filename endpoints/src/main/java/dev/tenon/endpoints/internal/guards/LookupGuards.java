package dev.tenon.endpoints.internal.guards;

import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.internal.support.TrustedCaller;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs the guards that a route's plan cannot know of: those of a service that code looks up, and
 * those on the class of an object that a factory returns as another type. They run in a request, in
 * its children, and in a scope that its thread opens.
 *
 * <p>A job has no caller to check, and may use the services that routes inject. One that routes
 * only look up is refused there, or its guard might never run at all.
 */
public final class LookupGuards implements AccessCheck {
  /** Collections may hold themselves. */
  private static final int MAX_NESTING = 8;

  private final GuardPlanner planner;

  /** The services that have a guard, or hold one that has. */
  private final Set<ServiceGraph.Service> guarded;

  /** Those among them that are, or hold, a guarded service that no route injects. */
  private final Set<ServiceGraph.Service> onlyLookedUp;

  private final Map<ServiceGraph.Service, List<RouteGuard>> byService = new ConcurrentHashMap<>();
  private final Map<Class<?>, List<RouteGuard>> byClass = new ConcurrentHashMap<>();
  private final Map<Key<?>, Boolean> takesServletRequest = new ConcurrentHashMap<>();
  private final Map<ServiceGraph.Service, Boolean> openWrappers = new ConcurrentHashMap<>();

  private LookupGuards(ServiceGraph graph, List<RouteDefinition> routes) {
    planner = new GuardPlanner(graph);
    guarded = planner.holdingGuarded(service -> true);
    if (!guarded.isEmpty()) {
      routes.forEach(planner::of);
    }
    onlyLookedUp =
        planner.holdingGuarded(
            service ->
                !planner.reached.contains(service) && GuardValidator.isForRequestsAlone(service));
  }

  public static void install(ContainerBuilder builder, List<RouteDefinition> routes) {
    builder
        .addScoped(PassedGuards.class, Factory.of(PassedGuards::new))
        .addScopeInput(TrustedCaller.class);
    ((BuilderDetails) builder).setAccessCheck(graph -> new LookupGuards(graph, routes));
  }

  @Override
  public boolean appliesTo(ServiceGraph.Service service) {
    return guarded.contains(service);
  }

  @Override
  public boolean runsIn(Scope scope) {
    return isInRequest(scope) || ((ScopeDetails) scope).inputOrNull(TrustedCaller.class) != null;
  }

  private static boolean isInRequest(Scope scope) {
    return ((ScopeDetails) scope).inputOrNull(HttpServletRequest.class) != null;
  }

  private void require(List<RouteGuard> guards, Scope scope) {
    if (!isInRequest(scope)) {
      return;
    }
    if (((ScopeDetails) scope).inputOrNull(SocketConnection.class) != null) {
      guards.forEach(this::refuseServletRequest);
    }
    scope.get(PassedGuards.class).require(guards, scope);
  }

  /** After a handshake the server reuses the request, so a guard would check another caller. */
  private void refuseServletRequest(RouteGuard guard) {
    if (takesServletRequest.computeIfAbsent(guard.key(), planner::takesServletRequest)) {
      throw new ResolutionException(
          "The guard "
              + guard.key()
              + " takes HttpServletRequest, which a WebSocket's messages do not have. Have it take request values, or name it with inherit.");
    }
  }

  @Override
  public void beforeLookup(ServiceGraph.Service service, @Nullable Scope scope) {
    if (scope != null) {
      require(guardsOf(service), scope);
    } else if (onlyLookedUp.contains(service)) {
      throw new ResolutionException(
          service
              + " has or needs a guard, and there is no request here to check. Ask the request's Scope for it, or a child of that.");
    }
  }

  @Override
  public boolean appliesToResults(ServiceGraph.Service service, Class<?> type) {
    return !guardsOf(type).isEmpty()
        || (isWrapper(type)
            && openWrappers.computeIfAbsent(service, GuardSources::mayWrapSubclasses));
  }

  @Override
  public void checkResult(ServiceGraph.Service service, Object result, @Nullable Scope scope) {
    check(service, result, scope, 0);
  }

  private void check(
      ServiceGraph.Service service, @Nullable Object object, @Nullable Scope scope, int depth) {
    if (object == null) {
      return;
    }
    List<RouteGuard> guards = guardsOf(object.getClass());
    if (service.lifetime() == Lifetime.SINGLETON) {
      refuseUnlessDeclared(guards, service, object);
    } else if (scope != null && !guards.isEmpty()) {
      require(guards, scope);
    }
    if (depth < MAX_NESTING && isWrapper(object.getClass())) {
      for (Object content : contentsOf(object)) {
        check(service, content, scope, depth + 1);
      }
    }
  }

  /** A singleton is created once, so later callers meet only the guards that the graph shows. */
  private void refuseUnlessDeclared(
      List<RouteGuard> guards, ServiceGraph.Service service, Object object) {
    for (RouteGuard guard : guards) {
      if (guardsOf(service).stream()
          .map(RouteGuard::identity)
          .noneMatch(guard.identity()::equals)) {
        throw new ResolutionException(
            "The factory of "
                + service
                + ", registered at "
                + service.site()
                + ", returned a "
                + Types.name(object.getClass())
                + " as a singleton, so its guard cannot run before each use. Make the service scoped.");
      }
    }
  }

  private List<RouteGuard> guardsOf(ServiceGraph.Service service) {
    List<RouteGuard> guards = byService.get(service);
    if (guards == null) {
      synchronized (planner) {
        guards = planner.of(service);
      }
      byService.put(service, guards);
    }
    return guards;
  }

  private List<RouteGuard> guardsOf(Class<?> type) {
    return byClass.computeIfAbsent(
        type, each -> GuardPlanner.on(List.copyOf(TypeHierarchy.supertypes(each))));
  }

  private static boolean isWrapper(Class<?> type) {
    return type == Optional.class
        || Object[].class.isAssignableFrom(type)
        || Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type);
  }

  // As an array, since another thread may be changing a collection that the factory shares.
  private static Object[] contentsOf(Object wrapper) {
    if (wrapper instanceof Optional<?> optional) {
      return optional.stream().toArray();
    }
    if (wrapper instanceof Object[] array) {
      return array;
    }
    return wrapper instanceof Map<?, ?> map
        ? new Object[] {map.keySet().toArray(), map.values().toArray()}
        : ((Collection<?>) wrapper).toArray();
  }
}
