package dev.tenon.endpoints.internal.dispatch;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.Status;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.binding.BodyValue;
import dev.tenon.endpoints.internal.binding.RequestValue;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.binding.RequestValueFactory;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.DatabaseTypes;
import dev.tenon.internal.support.GraphWalker;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds what a WebSocket's route asks for and cannot have, and other routes that ask for a
 * WebSocket.
 */
public record WebSocketRouteValidator(
    RouteDefinition endpoint,
    ServiceGraph graph,
    RequestValueFactory values,
    List<String> problems) {
  void validate(List<RouteGuard> order) {
    List<ServiceGraph.Service> guards =
        order.stream().flatMap(guard -> graph.find(guard.key()).stream()).toList();
    List<ServiceGraph.Service> roots = endpoint.roots(order, graph);
    if (!endpoint.isSocket()) {
      if (GraphWalker.createdWith(roots).stream().anyMatch(is(SocketConnection.class))) {
        addError(
            "needs a SocketConnection, which only a @SocketRoute has.\nMove that dependency to the WebSocket's handler.");
      }
      return;
    }
    checkResult();
    if (RequestValueCollector.of(endpoint, order, graph, values).stream()
        .map(RequestValueCollector.ValueUse::value)
        .anyMatch(RequestValue::isInForm)) {
      addError("reads a form, and a WebSocket has none.\nUse @Query, or @Body for the message.");
    }
    List<ServiceGraph.Service> inherited =
        GraphWalker.reachable(roots).stream().filter(ServiceGraph.Service::isInherited).toList();
    for (ServiceGraph.Service service :
        GraphWalker.reachable(Stream.concat(guards.stream(), inherited.stream()).toList())) {
      if (service.suppliedPoints().stream()
          .flatMap(point -> values.find(point).stream())
          .anyMatch(BodyValue.class::isInstance)) {
        addError(
            "reads @Body in "
                + service
                + ", which a guard or an inherited service needs before there is a message.\nTake the message in the handler, or in a service that only the handler needs.");
      }
    }
    List<ServiceGraph.Service> perMessage =
        roots.stream().filter(root -> !root.isInherited()).toList();
    if (GraphWalker.reachable(perMessage, edge -> !edge.target().isInherited()).stream()
        .anyMatch(is(HttpServletRequest.class).or(is(HttpServletResponse.class)))) {
      addError(
          "needs the servlet request or response in its handler or a guard, which run for each message, and the server reuses those after the handshake.\nTake @Header, @Cookie or @Query values, or copy what you need in a service named by inherit.");
    }
    inherited.forEach(this::refuseConnection);
  }

  private void checkResult() {
    if (RouteDefinition.itemsOf(endpoint.result()) != null
        || CompletionStage.class.isAssignableFrom(endpoint.method().getReturnType())
        || Stream.of(
                InputStream.class, StreamedBody.class, Download.class, Redirect.class, Html.class)
            .anyMatch(endpoint.result()::isTypeOrSubTypeOf)) {
      addError(
          "returns a "
              + endpoint.method().getReturnType().getSimpleName()
              + ", which cannot be a reply.\nReturn text, bytes or a value to write as JSON, and send more through a SocketConnection.");
    }
    if (endpoint.method().isAnnotationPresent(Status.class)) {
      addError("has a @Status, and a reply has none.\nRemove it.");
    }
  }

  /**
   * An inherited service lives in the request's scope. So does what its providers give, but not a
   * singleton's.
   */
  private void refuseConnection(ServiceGraph.Service inherited) {
    if (inherited.lifetime() != Lifetime.SINGLETON
        && GraphWalker.reachable(
                List.of(inherited), edge -> edge.target().lifetime() != Lifetime.SINGLETON)
            .stream()
            .anyMatch(part -> DatabaseTypes.isConnection(part.key().rawType()))) {
      addError(
          "inherits "
              + inherited
              + ", whose database connection would be outside each message's transaction.\nInherit only what needs none, or have it take Scope and use the database in scope.inChild(...).");
    }
  }

  private void addError(String text) {
    problems.add(endpoint + " " + text);
  }

  private static Predicate<ServiceGraph.Service> is(Class<?> type) {
    return service -> service.key().equals(Key.of(type));
  }
}
