package dev.tenon.endpoints.internal.sockets;

import dev.tenon.Scope;
import dev.tenon.endpoints.internal.dispatch.RouteHandler;
import dev.tenon.endpoints.internal.live.ConnectionRegistry;
import dev.tenon.endpoints.internal.request.RequestLimits;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.response.BufferedResponse;
import dev.tenon.endpoints.internal.response.InterceptedExchange;
import dev.tenon.endpoints.internal.response.ResponseSender;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.internal.support.Origins;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Turns requests into WebSockets.
 *
 * @param origins the other sites whose pages may open one
 * @param writer writes what is sent through a {@code SocketConnection}
 */
public record WebSocketUpgrader(
    ConnectionRegistry connections,
    ResponseSender responder,
    ResultWriter writer,
    RequestLimits limits,
    Set<String> origins) {
  private static final String SERVER = "jakarta.websocket.server.ServerContainer";

  /** Refuses a server that could not serve the WebSocket routes. */
  public static void checkServer(ServletContext context) {
    if (context.getAttribute(SERVER) == null) {
      throw new IllegalStateException(
          "This server has no Jakarta WebSocket support, which a @SocketRoute needs. On Jetty, add jetty-ee10-websocket-jakarta-server and call JakartaWebSocketServletContainerInitializer.configure; on Tomcat, add tomcat-embed-websocket and its WsSci.");
    }
  }

  /** The same, with further origins allowed. */
  public WebSocketUpgrader withOrigins(Collection<String> further) {
    Set<String> all = new HashSet<>(origins);
    for (String origin : further) {
      all.add(Origins.parse(origin));
    }
    return new WebSocketUpgrader(connections, responder, writer, limits, all);
  }

  /** Admits and upgrades a handshake, or throws its refusal. */
  public void open(
      RouteHandler handler,
      List<String> variables,
      Scope scope,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    HandshakeRequest handshake = new HandshakeRequest(request, origins);
    Object server = request.getServletContext().getAttribute(SERVER);
    WebSocketScopes conversation =
        new WebSocketScopes(
            this,
            handler,
            new RouteRequest(handshake, handler.variables, variables, limits),
            scope,
            ScopeFilter.keepScope(request));
    WebSocketConnection socket = conversation.socket;
    boolean upgraded = false;
    try {
      connections.add(socket);
      conversation.admit(response);
      if (!response.isCommitted()) {
        scope
            .get(BufferedResponse.class)
            .sendAround(scope, () -> ScopeFilter.complete(request), response);
        conversation.submitTasks();
        InterceptedExchange.beforeHeaders(request, response);
        JakartaWebSocketTransport.upgrade(
            server, request, response, socket, handshake.protocols, limits.body());
        upgraded = true;
      }
    } finally {
      if (upgraded) {
        socket.admitted();
      } else {
        // Here and now, so that the request's own end closes the scope, as for any refusal.
        conversation.release();
        connections.remove(socket);
        socket.refused();
      }
    }
  }
}
