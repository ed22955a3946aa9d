package dev.tenon.endpoints.internal.routes;

import dev.tenon.endpoints.Delete;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Patch;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Put;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.Route;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.Status;
import dev.tenon.endpoints.internal.json.ResultWriter;
import dev.tenon.endpoints.internal.json.Shapes;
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
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/** Reads the routes of controllers, and notes the faults that need no graph to be seen. */
public final class Controllers {
  public final List<Endpoint> endpoints = new ArrayList<>();
  public final List<String> problems = new ArrayList<>();
  private final Map<String, Endpoint> byPattern = new HashMap<>();

  private final Shapes shapes;

  public Controllers(List<Mount> mounts, Shapes shapes) {
    this.shapes = shapes;
    JsonMapper mapper = shapes.mapper;
    for (Mount mount : mounts) {
      List<Class<?>> types = ancestry(mount.controller());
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
        List<Method> versions =
            methods.stream()
                .filter(
                    other ->
                        other.getName().equals(method.getName())
                            && parameters(mount, other, mapper)
                                .equals(parameters(mount, method, mapper)))
                .toList();
        if (versions.stream().allMatch(version -> routes(version).isEmpty())
            && !Precondition.on(method).isEmpty()) {
          problems.add(
              mount.controller().getSimpleName()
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
              mount,
              method,
              Stream.<AnnotatedElement>concat(types.stream(), versions.stream()).toList(),
              mapper);
        }
      }
      if (!any) {
        problems.add(
            "The controller "
                + mount.controller().getSimpleName()
                + " has no route.\nMark its methods @Get, @Post, @Put, @Patch or @Delete.");
      }
    }
  }

  /** The class, after its superclasses and interfaces. */
  static List<Class<?>> ancestry(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(
            Arrays.stream(type.getInterfaces()), Stream.<Class<?>>ofNullable(type.getSuperclass()));
    return Stream.concat(
            parents.flatMap(parent -> ancestry(parent).stream()), Stream.<Class<?>>of(type))
        .distinct()
        .toList();
  }

  /**
   * The parameters' classes as the controller sees them, so that an override of a generic method
   * matches it.
   */
  private static List<Class<?>> parameters(Mount mount, Method method, JsonMapper mapper) {
    return Arrays.stream(method.getGenericParameterTypes())
        .<Class<?>>map(type -> resolve(type, mount.controller(), method, mapper).getRawClass())
        .toList();
  }

  private static JavaType resolve(
      Type type, Class<?> controller, Method method, JsonMapper mapper) {
    JavaType owner = mapper.constructType(controller).findSuperType(method.getDeclaringClass());
    return owner == null
        ? mapper.constructType(type)
        : mapper.getTypeFactory().resolveMemberType(type, owner.getBindings());
  }

  static Map<String, String> routes(Method method) {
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
        routes.put(Endpoint.SOCKET, socket.value());
      }
    }
    return routes;
  }

  private void add(
      String verb,
      String path,
      Mount mount,
      Method method,
      List<AnnotatedElement> places,
      JsonMapper mapper) {
    String prefix =
        ancestry(mount.controller()).stream()
            .map(type -> type.getDeclaredAnnotation(Route.class))
            .filter(Objects::nonNull)
            .reduce((parent, child) -> child)
            .map(Route::value)
            .orElse("");
    Template template = Template.parse(mount.prefix() + "/" + prefix + "/" + path);
    JavaType result = resultType(mount.controller(), method, mapper);
    Status status = method.getAnnotation(Status.class);
    Endpoint endpoint =
        new Endpoint(
            verb,
            template,
            mount.controller(),
            method,
            result,
            status != null
                ? status.value()
                : Endpoint.isVoid(result)
                        && !List.of(method.getParameterTypes()).contains(HttpServletResponse.class)
                    ? 204
                    : result.hasRawClass(Redirect.class) ? 303 : 200,
            mount.preconditions(),
            places,
            new ResultWriter(shapes, sent(result), verb + " " + template));
    Endpoint rival = byPattern.putIfAbsent(verb + template.pattern(), endpoint);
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
    endpoints.add(endpoint);
  }

  /** The type of what is written as JSON. */
  private JavaType sent(JavaType result) {
    JavaType item = Objects.requireNonNullElse(Endpoint.itemsOf(result), result);
    return item.hasRawClass(Event.class) && !item.equals(result)
        ? shapes.mapper.constructType(Object.class)
        : item;
  }

  private static JavaType resultType(Class<?> controller, Method method, JsonMapper mapper) {
    JavaType type = resolve(method.getGenericReturnType(), controller, method, mapper);
    if (type.isTypeOrSubTypeOf(CompletionStage.class)) {
      type = type.findSuperType(CompletionStage.class).containedTypeOrUnknown(0);
    }
    return type.hasRawClass(Optional.class) ? type.containedTypeOrUnknown(0) : type;
  }
}
