package dev.tenon.endpoints.internal.dispatch;

import dev.tenon.Key;
import dev.tenon.Registration;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.internal.binding.BodyValue;
import dev.tenon.endpoints.internal.binding.DeclaredType;
import dev.tenon.endpoints.internal.binding.JsonFieldValue;
import dev.tenon.endpoints.internal.binding.RequestPart;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.binding.RequestValueFactory;
import dev.tenon.endpoints.internal.binding.TextValue;
import dev.tenon.endpoints.internal.guards.GuardPlanner;
import dev.tenon.endpoints.internal.guards.GuardValidator;
import dev.tenon.endpoints.internal.routes.ControllerMapping;
import dev.tenon.endpoints.internal.routes.ControllerScanner;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.servlet.BackgroundTasks;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;

/** Finds the errors of routes that only the graph shows. */
public final class RouteValidator {
  private RouteValidator() {}

  public static List<String> validate(
      List<RouteDefinition> endpoints, ServiceGraph graph, RequestValueFactory values) {
    List<String> problems = new ArrayList<>();
    Set<Object> checked = new HashSet<>();
    if (graph.find(Key.of(BackgroundTasks.class)).isEmpty()) {
      problems.add(
          "Endpoints needs the servlet adapter's services.\nCall install(new ServletModule()).");
    }
    GuardPlanner guards = new GuardPlanner(graph);
    Set<Class<?>> data = new LinkedHashSet<>();
    for (RouteDefinition endpoint : endpoints) {
      List<RouteGuard> order = guards.of(endpoint);
      order.stream()
          .filter(guard -> checked.add(guard.identity()))
          .forEach(guard -> GuardValidator.checkGuard(guard, endpoint, graph, problems));
      checkOptionals(endpoint, graph, problems);
      new WebSocketRouteValidator(endpoint, graph, values, problems).validate(order);
      List<RequestValueCollector.ValueUse> uses =
          RequestValueCollector.of(endpoint, order, graph, values);
      checkValues(endpoint, uses, problems);
      for (RequestValueCollector.ValueUse use : uses) {
        if ((use.value() instanceof JsonFieldValue field ? field.json() : use.value())
            instanceof BodyValue body) {
          body.shape().reachable().forEach(shape -> data.add(shape.type().getRawClass()));
        }
      }
      named(endpoint.result()).forEach(data::add);
    }
    GuardValidator.validate(endpoints, graph, guards, data, problems);
    return problems;
  }

  /** The classes that a type names: its own, its elements' and its arguments'. */
  private static Stream<Class<?>> named(JavaType type) {
    Stream<JavaType> parts =
        type.isArrayType()
            ? Stream.of(type.getContentType())
            : type.getBindings().getTypeParameters().stream();
    return Stream.concat(Stream.of(type.getRawClass()), parts.flatMap(RouteValidator::named));
  }

  /** The core would fill these with an empty value, whatever the request sent. */
  private static void checkOptionals(
      RouteDefinition endpoint, ServiceGraph graph, List<String> problems) {
    for (Parameter parameter : endpoint.method().getParameters()) {
      if (parameter.getAnnotations().length == 0
          && parameter.getType() == Optional.class
          && DeclaredType.argument(parameter.getParameterizedType()) instanceof Class<?> type
          && (TextParser.of(type) != null || hasProperties(type))
          && graph.find(Key.of(type)).isEmpty()
          && graph.find(Key.of(parameter.getParameterizedType())).isEmpty()) {
        problems.add(
            "The parameter "
                + parameter.getName()
                + " of "
                + endpoint
                + " would always be empty.\nMark it @Body, @Query, @Header or the like, or register its service.");
      }
    }
  }

  private static boolean hasProperties(Class<?> type) {
    return type.isRecord()
        || (!type.isInterface()
            && (Arrays.stream(type.getFields())
                    .anyMatch(field -> !Modifier.isFinal(field.getModifiers()))
                || Arrays.stream(type.getMethods())
                    .anyMatch(method -> method.getName().matches("set\\p{Lu}.*"))));
  }

  /** Rejects a service whose routes or check would silently do nothing. */
  public static void rejectIneffective(
      Registration registration, List<ControllerMapping> mappings) {
    if (mappings.stream()
        .anyMatch(mapping -> mapping.controller() == registration.key().rawType())) {
      return;
    }
    Class<?> type = registration.implementation().orElse(Object.class);
    if (Arrays.stream(type.getDeclaredMethods())
        .anyMatch(method -> !ControllerScanner.routes(method).isEmpty())) {
      registration.reject(
          "It has routes, which would not be served. Add it with Endpoints.controller.");
    }
    Class<?> guard = registration.implementation().orElse(registration.key().rawType());
    if (Guard.class.isAssignableFrom(guard)
        && DeclaredType.argument(TypeHierarchy.asSupertype(guard, Guard.class))
            instanceof Class<?> annotation
        && annotation != Annotation.class
        && !isLive(annotation)) {
      registration.reject(
          "It would never check @"
              + annotation.getSimpleName()
              + ". Mark that annotation both @CheckedBy and @Retention(RUNTIME).");
    }
  }

  private static boolean isLive(Class<?> annotation) {
    Retention retention = annotation.getAnnotation(Retention.class);
    return annotation.isAnnotationPresent(CheckedBy.class)
        && retention != null
        && retention.value() == RetentionPolicy.RUNTIME;
  }

  private static void checkValues(
      RouteDefinition endpoint, List<RequestValueCollector.ValueUse> uses, List<String> problems) {
    Set<String> bodies = new TreeSet<>();
    for (RequestValueCollector.ValueUse use : uses) {
      if (use.value() instanceof BodyValue body) {
        bodies.add(
            body.mediaType().endsWith("json") ? "@Body " + Key.of(body.declared().type()) : "");
      } else if (use.value().isInForm()) {
        bodies.add("a form");
      } else if (use.value() instanceof TextValue text
          && text.in() == RequestPart.PATH
          && (text.isRequired() || text.declared().isCollection())
          && !use.deferred()
          && !endpoint.path().variables().contains(text.name())) {
        problems.add(
            endpoint
                + " has no path variable {"
                + text.name()
                + "}.\n  It is wanted by "
                + use.point()
                + ".\nWrite {"
                + text.name()
                + "} as a segment of the path, or give @Path the name of one that is there.");
      }
    }
    // The raw bytes or text may be read beside any other form of the body, say to check a
    // signature.
    bodies.remove("");
    if (bodies.size() > 1) {
      problems.add(
          endpoint
              + " reads its body as "
              + String.join(" and as ", bodies)
              + ".\nA request has one body: use one type for it.");
    }
  }
}
