package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.Status;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.values.BodyValue;
import dev.tenon.endpoints.internal.values.PasswordGrant;
import dev.tenon.endpoints.internal.values.TextValue;
import dev.tenon.endpoints.internal.values.Values;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds what a socket's route asks for and cannot have, and other routes that ask for a socket. */
record SocketChecks(
    Endpoint endpoint,
    boolean guardsEachMessage,
    ServiceGraph graph,
    Values values,
    List<String> problems) {
  private static final Set<String> DATABASE =
      Set.of("java.sql.Connection", "jakarta.persistence.EntityManager");

  void run(List<Precondition> order) {
    List<ServiceGraph.Service> handler = graph.find(endpoint.key()).stream().toList();
    List<ServiceGraph.Service> guards =
        order.stream().flatMap(guard -> graph.find(guard.key()).stream()).toList();
    List<ServiceGraph.Service> roots = Stream.concat(guards.stream(), handler.stream()).toList();
    if (!endpoint.isSocket()) {
      if (below(roots, edge -> !edge.isDeferred()).stream().anyMatch(is(SocketConnection.class))) {
        fault(
            "needs a SocketConnection, which only a @SocketRoute has.\nMove that dependency to the socket's handler.");
      }
      return;
    }
    checkResult();
    if (Reach.of(endpoint, order, graph, values).stream()
        .map(Reach.Use::value)
        .anyMatch(
            value ->
                value instanceof PasswordGrant
                    || (value instanceof TextValue text && text.in().equals("body")))) {
      fault("reads a form, and a socket has none.\nUse @Query, or @Body for the message.");
    }
    List<ServiceGraph.Service> inherited =
        below(roots, edge -> true).stream().filter(ServiceGraph.Service::isInherited).toList();
    for (ServiceGraph.Service service :
        below(Stream.concat(guards.stream(), inherited.stream()).toList(), edge -> true)) {
      if (service.suppliedPoints().stream()
          .flatMap(point -> values.find(point).stream())
          .anyMatch(BodyValue.class::isInstance)) {
        fault(
            "reads @Body in "
                + service
                + ", which a guard or an inherited service needs before there is a message.\nTake the message in the handler, or in a service that only the handler needs.");
      }
    }
    List<ServiceGraph.Service> perMessage =
        guardsEachMessage ? roots.stream().filter(root -> !root.isInherited()).toList() : handler;
    if (below(perMessage, edge -> !edge.target().isInherited()).stream()
        .anyMatch(is(HttpServletRequest.class).or(is(HttpServletResponse.class)))) {
      fault(
          "needs the servlet request or response for each message, and the server reuses those after the handshake.\nTake @Header, @Cookie or @Query values, or copy what you need in a service named by inherit.");
    }
    warnOfConnections(inherited);
  }

  private void checkResult() {
    if (Endpoint.itemsOf(endpoint.result()) != null
        || CompletionStage.class.isAssignableFrom(endpoint.method().getReturnType())
        || Stream.of(
                InputStream.class, StreamedBody.class, Download.class, Redirect.class, Html.class)
            .anyMatch(endpoint.result()::isTypeOrSubTypeOf)) {
      fault(
          "returns a "
              + endpoint.method().getReturnType().getSimpleName()
              + ", which cannot be a reply.\nReturn text, bytes or a value to write as JSON, and send more through a SocketConnection.");
    }
    if (endpoint.method().isAnnotationPresent(Status.class)) {
      fault("has a @Status, and a reply has none.\nRemove it.");
    }
  }

  private void warnOfConnections(List<ServiceGraph.Service> inherited) {
    for (ServiceGraph.Service service : inherited) {
      if (below(List.of(service), edge -> !edge.isDeferred()).stream()
          .anyMatch(
              part ->
                  part.lifetime() != Lifetime.SINGLETON
                      && DATABASE.contains(part.key().rawType().getName()))) {
        System.getLogger("dev.tenon.endpoints")
            .log(
                System.Logger.Level.WARNING,
                endpoint
                    + " inherits "
                    + service
                    + ", and so holds a database connection for as long as it is open. Inherit only what needs none.");
      }
    }
  }

  private void fault(String text) {
    problems.add(endpoint + " " + text);
  }

  private static Predicate<ServiceGraph.Service> is(Class<?> type) {
    return service -> service.key().equals(Key.of(type));
  }

  static Set<ServiceGraph.Service> below(
      List<ServiceGraph.Service> roots, Predicate<ServiceGraph.Dependency> follow) {
    Set<ServiceGraph.Service> seen = new LinkedHashSet<>(roots);
    Deque<ServiceGraph.Service> next = new ArrayDeque<>(seen);
    while (!next.isEmpty()) {
      for (ServiceGraph.Dependency edge : next.remove().dependencies()) {
        if (follow.test(edge) && seen.add(edge.target())) {
          next.add(edge.target());
        }
      }
    }
    return seen;
  }
}
