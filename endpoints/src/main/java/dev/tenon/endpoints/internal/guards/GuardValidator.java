package dev.tenon.endpoints.internal.guards;

import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.internal.binding.DeclaredType;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.internal.support.GraphWalker;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.servlet.Filter;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the guards that are written where they could not run. */
public final class GuardValidator {
  private GuardValidator() {}

  /**
   * Call it once {@code guards} has planned every route.
   *
   * @param data the classes of bodies and results, where no guard runs unless they are services too
   */
  public static void validate(
      List<RouteDefinition> endpoints,
      ServiceGraph graph,
      GuardPlanner guards,
      Set<Class<?>> data,
      List<String> problems) {
    Set<Class<?>> controllers = new HashSet<>();
    endpoints.forEach(endpoint -> controllers.add(endpoint.controller()));
    Set<ServiceGraph.Service> reached = Set.copyOf(guards.reached);
    boolean routesLookUp = reached.stream().anyMatch(GuardValidator::offersLookups);
    Set<Class<?>> classes = new LinkedHashSet<>(data);
    Set<AnnotatedElement> live = new HashSet<>();
    for (ServiceGraph.Service service : graph.services()) {
      Set<AnnotatedElement> sources = GuardSources.declared(service);
      live.addAll(sources);
      live.addAll(GuardSources.wrapped(service));
      for (AnnotatedElement source : sources) {
        if (source instanceof Class<?> type) {
          classes.add(type);
        }
      }
      Class<?> receiver = ((ServiceDetails) service).receiverClass();
      if (receiver != null) {
        classes.addAll(TypeHierarchy.supertypes(receiver));
      }
      service.suppliedPoints().forEach(point -> classes.add(DeclaredType.of(point).element()));
      if (!controllers.contains(service.key().rawType())) {
        checkService(service, guards, routesLookUp || reached.contains(service), problems);
      }
      if (routesLookUp && !reached.contains(service) && !guards.on(service).isEmpty()) {
        guards.of(service).forEach(guard -> checkGuard(guard, service, graph, problems));
      }
      checkServlet(service, guards, problems);
    }
    for (Class<?> controller : controllers) {
      // Controllers reports those of these that serve no route.
      TypeHierarchy.supertypes(controller)
          .forEach(type -> live.addAll(List.of(type.getDeclaredMethods())));
    }
    guards.circular.forEach(
        (service, guard) ->
            problems.add(
                "The guard "
                    + guard.key()
                    + " needs "
                    + service
                    + ", so it cannot run before that service is created.\nMove the guard to a service that takes "
                    + service
                    + ", or to the route."));
    // A @Provides method that is not live was overridden, and its guards went with it.
    for (Class<?> type : classes) {
      if (type.getClassLoader() != null) {
        placesIn(type)
            .filter(place -> hasIneffectiveGuard(place, type, live))
            .findFirst()
            .ifPresent(place -> problems.add(misplaced(place, type)));
      }
    }
  }

  private static boolean hasIneffectiveGuard(
      AnnotatedElement place, Class<?> owner, Set<AnnotatedElement> live) {
    if (!live.contains(place) && !RouteGuard.on(place).isEmpty()) {
      return !(place instanceof Method method && isProvides(method, owner));
    }
    // An annotation for type use alone lands on the type, however much it looks like the member's.
    AnnotatedType type = JavaProperty.typeOf(place);
    return type != null && hasGuardInside(type, RouteGuard.on(place));
  }

  private static boolean hasGuardInside(AnnotatedType type, List<RouteGuard> onMember) {
    Set<Object> repeated = onMember.stream().map(RouteGuard::identity).collect(Collectors.toSet());
    AnnotatedType inner = JavaProperty.elementType(type);
    return RouteGuard.on(type).stream().anyMatch(guard -> !repeated.contains(guard.identity()))
        || (inner != null && hasGuardInside(inner, onMember));
  }

  private static boolean isProvides(Method method, Class<?> owner) {
    return TypeHierarchy.overrideChain(method, owner).stream()
        .anyMatch(version -> KnownAnnotation.PROVIDES.findIn(version.getAnnotations()) != null);
  }

  private static String misplaced(AnnotatedElement place, Class<?> owner) {
    return "The guard on "
        + place
        + (place == owner ? "" : " in " + owner.getSimpleName())
        + " would never run.\nMove it to a handler, a controller, a service's class or a @Provides method.";
  }

  /** Whether the application's code can get any service through this one. */
  private static boolean offersLookups(ServiceGraph.Service service) {
    Class<?> type = service.key().rawType();
    return type == HttpServletRequest.class
        || type.getName().equals("com.google.inject.Injector")
        || (type != BackgroundTasks.class && ((ServiceDetails) service).canLookUp());
  }

  /**
   * Checks that a guard can do its work. {@code target} is the route or service that it protects.
   */
  public static void checkGuard(
      RouteGuard guard, Object target, ServiceGraph graph, List<String> problems) {
    Optional<ServiceGraph.Service> service = graph.find(guard.key());
    boolean plain = guard.identity().equals(guard.key());
    if (service.isEmpty()) {
      problems.add(
          "Nothing is registered for "
              + guard.key()
              + ", which guards "
              + target
              + ".\nRegister it with addScoped, or with a @Provides method.");
    } else if (plain && Guard.class.isAssignableFrom(guard.key().rawType())) {
      problems.add(
          target
              + " requires "
              + guard.key()
              + ", which would not call its check method.\nMark the route with the annotation that it checks.");
    } else if (plain && service.get().lifetime() == Lifetime.SINGLETON) {
      problems.add(
          "The guard "
              + guard.key()
              + " is a singleton, so it would run for one request and let all later ones through.\nMake it scoped.");
    }
  }

  private static void checkService(
      ServiceGraph.Service service,
      GuardPlanner guards,
      boolean isReachable,
      List<String> problems) {
    // An instance is let be: that is how a test retires a service that its overrides cut off.
    if (guards.on(service).isEmpty()
        || ((ServiceDetails) service).isGiven()
        || onlyForwardsGuards(service, guards)) {
      return;
    }

    String name = service + " (" + service.site() + ")";
    if (!isReachable) {
      if (isForRequestsAlone(service)) {
        problems.add(
            "No route reaches "
                + name
                + ", so its guard would never run.\nGuards run only in requests. Have a route inject it, or take the Scope and look it up; or remove the guard.");
      }
    } else if (service.lifetime() == Lifetime.SINGLETON) {
      problems.add(
          name
              + " is a singleton, so its guard cannot run before it is created.\nMake it scoped, or move the guard to a scoped service that takes it.");
    }
  }

  /**
   * Whether a service that no route injects must stay out of jobs. One that only wraps a guarded
   * class may well be meant for them, and an instance is how a test retires a service.
   */
  static boolean isForRequestsAlone(ServiceGraph.Service service) {
    return !((ServiceDetails) service).isGiven()
        && !GuardPlanner.on(GuardSources.declared(service)).isEmpty();
  }

  /** Whether it is an alias, a collection or the like, whose guards are those of its parts. */
  private static boolean onlyForwardsGuards(ServiceGraph.Service service, GuardPlanner guards) {
    if (service.declaration().isPresent()
        && !GuardPlanner.on(GuardSources.declared(service)).isEmpty()) {
      return false;
    }
    Set<Object> ofParts =
        service.dependencies().stream()
            .flatMap(edge -> guards.on(edge.target()).stream())
            .map(RouteGuard::identity)
            .collect(Collectors.toSet());
    return guards.on(service).stream().map(RouteGuard::identity).allMatch(ofParts::contains);
  }

  /**
   * A servlet, a filter or an interceptor is resolved for requests too, but before any guard has
   * run.
   */
  private static void checkServlet(
      ServiceGraph.Service service, GuardPlanner guards, List<String> problems) {
    Class<?> type = service.key().rawType();
    boolean interceptor = Interceptor.class.isAssignableFrom(type);
    if (!interceptor
        && !Servlet.class.isAssignableFrom(type)
        && !Filter.class.isAssignableFrom(type)) {
      return;
    }
    GraphWalker.reachable(List.of(service)).stream()
        .filter(part -> !guards.on(part).isEmpty())
        .findFirst()
        .ifPresent(
            part ->
                problems.add(
                    service
                        + " ("
                        + service.site()
                        + (interceptor ? ") is an interceptor" : ") is a servlet or a filter")
                        + ", so it would get "
                        + part
                        + " without its guard.\nServe those requests from a controller, or give it a service that has no guard."));
  }

  private static Stream<AnnotatedElement> placesIn(Class<?> type) {
    List<AnnotatedElement> places = new ArrayList<>(List.of(type));
    if (type.getPackage() != null) {
      places.add(type.getPackage());
    }
    try {
      places.addAll(List.of(type.getDeclaredFields()));
      Stream.<Executable[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods())
          .flatMap(Arrays::stream)
          .filter(executable -> !executable.isSynthetic())
          .forEach(
              executable -> {
                places.add(executable);
                places.addAll(List.of(executable.getParameters()));
              });
    } catch (NoClassDefFoundError optionalDependency) {
      // A library's class may name types that are absent; what could be read is still checked.
    }
    return places.stream();
  }
}
