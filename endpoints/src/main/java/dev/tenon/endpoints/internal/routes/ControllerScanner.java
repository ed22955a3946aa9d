package dev.tenon.endpoints.internal.routes;

import dev.tenon.endpoints.Delete;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Patch;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Put;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.Route;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.Status;
import dev.tenon.endpoints.internal.json.ServerPathSerializer;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import dev.tenon.internal.support.TypeHierarchy;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/** Reads the routes of controllers, and notes the errors that need no graph to be seen. */
public final class ControllerScanner {
  public final List<RouteDefinition> endpoints = new ArrayList<>();
  public final List<String> problems = new ArrayList<>();
  private final Map<String, RouteDefinition> byPattern = new HashMap<>();

  private final ShapeRegistry shapes;

  public ControllerScanner(List<ControllerMapping> mappings, ShapeRegistry shapes) {
    this.shapes = shapes;
    JsonMapper mapper = shapes.mapper;
    for (ControllerMapping mapping : mappings) {
      Set<Class<?>> types = TypeHierarchy.supertypes(mapping.controller());
      List<Method> methods =
          types.stream()
              .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
              .filter(method -> !method.isSynthetic())
              .sorted(
                  Comparator.comparing(Method::getName).thenComparing(Method::getParameterCount))
              .toList();
      boolean any = false;
      for (Method method : methods) {
        // A guard on an ancestor or an override counts too: leaving one out would fail open.
        List<Method> versions = TypeHierarchy.overrideChain(method, mapping.controller());
        if (versions.stream().allMatch(version -> routes(version).isEmpty())
            && !RouteGuard.on(method).isEmpty()) {
          problems.add(
              mapping.controller().getSimpleName()
                  + "."
                  + method.getName()
                  + " has a guard but no route, so the guard would never run.\nMove the guard to the handler.");
        }
        boolean redeclared =
            versions.subList(versions.indexOf(method) + 1, versions.size()).stream()
                .anyMatch(later -> !routes(later).isEmpty());
        for (Map.Entry<String, String> route :
            redeclared ? Map.<String, String>of().entrySet() : routes(method).entrySet()) {
          any = true;
          add(
              route.getKey(),
              route.getValue(),
              mapping,
              method,
              Stream.<AnnotatedElement>concat(types.stream(), versions.stream()).toList(),
              mapper);
        }
      }
      if (!any) {
        problems.add(
            "The controller "
                + mapping.controller().getSimpleName()
                + " has no route.\nMark its methods @Get, @Post, @Put, @Patch or @Delete.");
      }
    }
  }

  private static JavaType resolve(
      Type type, Class<?> controller, Method method, JsonMapper mapper) {
    JavaType owner = mapper.constructType(controller).findSuperType(method.getDeclaringClass());
    return owner == null
        ? mapper.constructType(type)
        : mapper.getTypeFactory().resolveMemberType(type, owner.getBindings());
  }

  public static Map<String, String> routes(Method method) {
    Map<String, String> routes = new TreeMap<>();
    for (Annotation annotation : method.getAnnotations()) {
      if (annotation instanceof Get get) {
        routes.put("GET", get.value());
      } else if (annotation instanceof Post post) {
        routes.put("POST", post.value());
      } else if (annotation instanceof Put put) {
        routes.put("PUT", put.value());
      } else if (annotation instanceof Patch patch) {
        routes.put("PATCH", patch.value());
      } else if (annotation instanceof Delete delete) {
        routes.put("DELETE", delete.value());
      } else if (annotation instanceof SocketRoute socket) {
        routes.put(RouteDefinition.SOCKET, socket.value());
      }
    }
    return routes;
  }

  private void add(
      String verb,
      String path,
      ControllerMapping mapping,
      Method method,
      List<AnnotatedElement> places,
      JsonMapper mapper) {
    String prefix =
        TypeHierarchy.supertypes(mapping.controller()).stream()
            .map(type -> type.getDeclaredAnnotation(Route.class))
            .filter(Objects::nonNull)
            .reduce((parent, child) -> child)
            .map(Route::value)
            .orElse("");
    PathTemplate template = PathTemplate.parse(mapping.prefix() + "/" + prefix + "/" + path);
    JavaType result = resultType(mapping.controller(), method, mapper);
    JavaType sent = Objects.requireNonNullElse(RouteDefinition.itemsOf(result), result);

    RouteDefinition endpoint =
        new RouteDefinition(
            verb,
            template,
            mapping.controller(),
            method,
            result,
            successStatus(method, result),
            mapping.guards(),
            mapping.interceptors(),
            places,
            new ResultWriter(mapper, sent));
    RouteDefinition rival = byPattern.putIfAbsent(verb + template.pattern(), endpoint);
    if (rival != null) {
      problems.add(
          rival
              + " and "
              + endpoint
              + " match the same requests.\nChange the path or the method of one.");
    }
    if (!template.isWellFormed()) {
      problems.add(
          endpoint
              + " has a malformed path.\nWrite each variable once, as a whole segment such as {id}, or last as {*rest}; leave out ?, # and any other *.");
    }
    if (endpoint.status() < 200 || endpoint.status() > 599) {
      problems.add(
          endpoint + " has the status " + endpoint.status() + ".\nUse one from 200 to 599.");
    }
    if (result.hasRawClass(Redirect.class) && endpoint.status() / 100 != 3) {
      problems.add(
          endpoint
              + " returns a Redirect with the status "
              + endpoint.status()
              + ".\nUse one from 300 to 399, or remove @Status.");
    }
    if (endpoint.mayWriteJson() && shapes.writesServerPath(sent)) {
      problems.add(
          endpoint
              + " returns a Path or a File, which would show its place on the server.\n"
              + ServerPathSerializer.FIX);
    }
    endpoints.add(endpoint);
  }

  private static int successStatus(Method method, JavaType result) {
    Status status = method.getAnnotation(Status.class);
    if (status != null) {
      return status.value();
    }
    boolean writesOwnResponse =
        List.of(method.getParameterTypes()).contains(HttpServletResponse.class);
    if (RouteDefinition.isVoid(result) && !writesOwnResponse) {
      return HttpServletResponse.SC_NO_CONTENT;
    }
    return result.hasRawClass(Redirect.class)
        ? HttpServletResponse.SC_SEE_OTHER
        : HttpServletResponse.SC_OK;
  }

  private static JavaType resultType(Class<?> controller, Method method, JsonMapper mapper) {
    JavaType type = resolve(method.getGenericReturnType(), controller, method, mapper);
    if (type.isTypeOrSubTypeOf(CompletionStage.class)) {
      type = type.findSuperType(CompletionStage.class).containedTypeOrUnknown(0);
    }
    return type.hasRawClass(Optional.class) ? type.containedTypeOrUnknown(0) : type;
  }
}
