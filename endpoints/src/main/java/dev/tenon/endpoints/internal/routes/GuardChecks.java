package dev.tenon.endpoints.internal.routes;

import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.internal.json.Members;
import dev.tenon.endpoints.internal.values.Constraints;
import dev.tenon.endpoints.internal.values.Declared;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.ServiceDetails;
import jakarta.servlet.Filter;
import jakarta.servlet.Servlet;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the guards that are written where they could not run. */
final class GuardChecks {
  private GuardChecks() {}

  /**
   * Call it once {@code guards} has planned every route.
   *
   * @param data the classes of bodies and results, where no guard runs unless they are services too
   */
  static void find(
      List<Endpoint> endpoints,
      ServiceGraph graph,
      Guards guards,
      Set<Class<?>> data,
      List<String> problems) {
    Set<Class<?>> controllers = new HashSet<>();
    endpoints.forEach(endpoint -> controllers.add(endpoint.controller()));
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
        classes.addAll(Controllers.ancestry(receiver));
      }
      service.suppliedPoints().forEach(point -> classes.add(Declared.of(point.type()).element()));
      if (!controllers.contains(service.key().rawType())) {
        checkService(service, guards, problems);
      }
      checkServlet(service, guards, problems);
    }
    for (Class<?> controller : controllers) {
      // Controllers reports those of these that serve no route.
      Controllers.ancestry(controller)
          .forEach(type -> live.addAll(List.of(type.getDeclaredMethods())));
    }
    guards.circular.forEach(
        (service, guard) ->
            problems.add(
                "The guard "
                    + guard.key()
                    + " needs "
                    + service
                    + ", so it cannot run before that service is made.\nMove the guard to a service that takes "
                    + service
                    + ", or to the route."));
    // A @Provides method that is not live was overridden, and its guards went with it.
    for (Class<?> type : classes) {
      if (type.getClassLoader() != null) {
        placesIn(type)
            .filter(place -> hasIdleGuard(place, type, live))
            .findFirst()
            .ifPresent(place -> problems.add(misplaced(place, type)));
      }
    }
  }

  private static boolean hasIdleGuard(
      AnnotatedElement place, Class<?> owner, Set<AnnotatedElement> live) {
    if (!live.contains(place) && !Precondition.on(place).isEmpty()) {
      return !(place instanceof Method method && isProvides(method, owner));
    }
    // An annotation for type use alone lands on the type, however much it looks like the member's.
    AnnotatedType type = Constraints.typeOf(place);
    return type != null && hasGuardInside(type, Precondition.on(place));
  }

  private static boolean hasGuardInside(AnnotatedType type, List<Precondition> onMember) {
    Set<Object> repeated =
        onMember.stream().map(Precondition::identity).collect(Collectors.toSet());
    AnnotatedType inner = Members.inside(type);
    return Precondition.on(type).stream().anyMatch(guard -> !repeated.contains(guard.identity()))
        || (inner != null && hasGuardInside(inner, onMember));
  }

  private static boolean isProvides(Method method, Class<?> owner) {
    return GuardSources.versions(method, owner).stream()
        .anyMatch(version -> Mark.PROVIDES.in(version.getAnnotations()) != null);
  }

  private static String misplaced(AnnotatedElement place, Class<?> owner) {
    return "The guard on "
        + place
        + (place == owner ? "" : " in " + owner.getSimpleName())
        + " would never run.\nMove it to a handler, a controller, a service's class or a @Provides method.";
  }

  private static void checkService(
      ServiceGraph.Service service, Guards guards, List<String> problems) {
    // An instance is let be: that is how a test retires a service that its overrides cut off.
    if (guards.on(service).isEmpty()
        || ((ServiceDetails) service).isGiven()
        || passesOn(service, guards)) {
      return;
    }

    String name = service + " (" + service.site() + ")";
    if (!guards.reached.contains(service)) {
      String problem =
          "No route reaches "
              + name
              + ", so its guard would never run.\nGuards run only on controllers, their handlers, and the services that those inject. Inject it, or remove the guard.";
      if (Guards.on(GuardSources.declared(service)).isEmpty()) {
        // It only wraps a guarded class, and may well be meant for a job.
        System.getLogger("dev.tenon.endpoints").log(System.Logger.Level.WARNING, problem);
      } else {
        problems.add(problem);
      }
    } else if (service.lifetime() == Lifetime.SINGLETON) {
      problems.add(
          name
              + " is a singleton, so its guard cannot run before it is made.\nMake it scoped, or move the guard to a scoped service that takes it.");
    }
  }

  /** Whether it is an alias, a collection or the like, whose guards are those of its parts. */
  private static boolean passesOn(ServiceGraph.Service service, Guards guards) {
    if (service.declaration().isPresent() && !Guards.on(GuardSources.declared(service)).isEmpty()) {
      return false;
    }
    Set<Object> ofParts =
        service.dependencies().stream()
            .flatMap(edge -> guards.on(edge.target()).stream())
            .map(Precondition::identity)
            .collect(Collectors.toSet());
    return guards.on(service).stream().map(Precondition::identity).allMatch(ofParts::contains);
  }

  /**
   * A servlet or a filter is resolved for requests too, but by the adapter, which runs no guard.
   */
  private static void checkServlet(
      ServiceGraph.Service service, Guards guards, List<String> problems) {
    Class<?> type = service.key().rawType();
    if (!Servlet.class.isAssignableFrom(type) && !Filter.class.isAssignableFrom(type)) {
      return;
    }
    SocketChecks.below(List.of(service), edge -> true).stream()
        .filter(part -> !guards.on(part).isEmpty())
        .findFirst()
        .ifPresent(
            part ->
                problems.add(
                    service
                        + " ("
                        + service.site()
                        + ") is a servlet or a filter, so it would get "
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
