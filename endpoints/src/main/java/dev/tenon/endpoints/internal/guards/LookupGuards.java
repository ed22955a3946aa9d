package dev.tenon.endpoints.internal.guards;

import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Lifetime;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.ScopeDetails;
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
 * its children, and in a scope that its thread opens. A job has no caller to check.
 */
public final class LookupGuards implements AccessCheck {
  /** Collections may hold themselves. */
  private static final int MAX_NESTING = 8;

  private final GuardPlanner planner;

  /** The services that have a guard, or lead to one that has. */
  private final Set<ServiceGraph.Service> guarded;

  private final Map<ServiceGraph.Service, List<RouteGuard>> byService = new ConcurrentHashMap<>();
  private final Map<Class<?>, List<RouteGuard>> byClass = new ConcurrentHashMap<>();
  private final Map<ServiceGraph.Service, Boolean> openWrappers = new ConcurrentHashMap<>();

  private LookupGuards(ServiceGraph graph) {
    planner = new GuardPlanner(graph);
    guarded = planner.leadingToGuards();
  }

  public static void install(ContainerBuilder builder) {
    builder.addScoped(PassedGuards.class, Factory.of(PassedGuards::new));
    ((BuilderDetails) builder).setAccessCheck(LookupGuards::new);
  }

  @Override
  public boolean appliesTo(ServiceGraph.Service service) {
    return guarded.contains(service);
  }

  @Override
  public boolean runsIn(Scope scope) {
    return ((ScopeDetails) scope).inputOrNull(HttpServletRequest.class) != null;
  }

  @Override
  public void beforeLookup(ServiceGraph.Service service, Scope scope) {
    scope.get(PassedGuards.class).require(guardsOf(service), scope);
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
      scope.get(PassedGuards.class).require(guards, scope);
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

  /** Only the JDK's own collections are read, since another's may be lazy. */
  private static boolean isWrapper(Class<?> type) {
    return Object[].class.isAssignableFrom(type)
        || (type.getClassLoader() == null
            && (type == Optional.class
                || Collection.class.isAssignableFrom(type)
                || Map.class.isAssignableFrom(type)));
  }

  // As an array, since another thread may be changing a collection that the factory shares.
  private static Object[] contentsOf(Object wrapper) {
    if (wrapper instanceof Optional<?> optional) {
      return optional.stream().toArray();
    }
    if (wrapper instanceof Object[] array) {
      return array;
    }
    return (wrapper instanceof Map<?, ?> map ? map.values() : (Collection<?>) wrapper).toArray();
  }
}
