package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.internal.support.KotlinClasses;
import java.io.InputStream;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/**
 * One route, as its controller declares it.
 *
 * @param result the type that the handler returns, or that its stage yields
 * @param groupGuards the guards of the application and of the groups around it, outermost first
 * @param annotatedElements the controller and the method, each after what it extends
 * @param writer writes the result as JSON, or each item if it is a stream
 */
public record RouteDefinition(
    String httpMethod,
    PathTemplate path,
    Class<?> controller,
    Method method,
    JavaType result,
    int status,
    List<RouteGuard> groupGuards,
    List<Key<? extends Interceptor>> interceptors,
    List<AnnotatedElement> annotatedElements,
    ResultWriter writer) {
  /** Stands where the method of any other route does. No HTTP method has a space. */
  public static final String SOCKET = "The WebSocket";

  private static final Key<Optional<Object>> CALL = new Key<>() {};

  /** The key of the handler's plan. */
  public Key<Optional<Object>> key() {
    return CALL.named(toString());
  }

  static boolean isVoid(JavaType type) {
    return type.hasRawClass(void.class)
        || type.hasRawClass(Void.class)
        || KotlinClasses.isUnit(type.getRawClass());
  }

  public boolean isVoid() {
    return isVoid(result);
  }

  /** The type of a stream's or a publisher's items, or null for any other result. */
  public static @Nullable JavaType itemsOf(JavaType result) {
    for (Class<?> kind : List.of(Stream.class, Flow.Publisher.class)) {
      if (result.isTypeOrSubTypeOf(kind)) {
        return result.findSuperType(kind).containedTypeOrUnknown(0);
      }
    }
    return null;
  }

  /** Returns the services of these guards and then the handler's, as far as they are registered. */
  public List<ServiceGraph.Service> roots(List<RouteGuard> guards, ServiceGraph graph) {
    return Stream.concat(guards.stream().map(RouteGuard::key), Stream.of(key()))
        .flatMap(key -> graph.find(key).stream())
        .toList();
  }

  public boolean sendsEvents() {
    JavaType items = itemsOf(result);
    return items != null && items.hasRawClass(Event.class);
  }

  /** Whether the result, or each of its items, is written as JSON by its declared type. */
  boolean mayWriteJson() {
    return !isVoid()
        && !sendsEvents()
        && Stream.of(
                String.class,
                byte[].class,
                InputStream.class,
                StreamedBody.class,
                Download.class,
                Redirect.class,
                Html.class)
            .noneMatch(result::isTypeOrSubTypeOf);
  }

  public boolean isSocket() {
    return httpMethod.equals(SOCKET);
  }

  @Override
  public String toString() {
    return httpMethod
        + " "
        + path
        + " ("
        + controller.getSimpleName()
        + "."
        + method.getName()
        + ")";
  }
}
