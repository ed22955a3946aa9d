package dev.tenon.endpoints.internal.sockets;

import dev.tenon.Scope;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.json.ResultWriter;
import dev.tenon.endpoints.internal.live.Connections;
import dev.tenon.endpoints.internal.request.Incoming;
import dev.tenon.endpoints.internal.request.Limits;
import dev.tenon.endpoints.internal.response.Responder;
import dev.tenon.endpoints.internal.routes.Handler;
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
 * Turns requests into sockets.
 *
 * @param origins the other sites whose pages may open one
 * @param writer writes what is sent through a {@code SocketConnection}
 */
public record Sockets(
    Connections connections,
    Responder responder,
    ResultWriter writer,
    Limits limits,
    Set<String> origins,
    boolean guardsEachMessage) {
  static final System.Logger LOG = System.getLogger("dev.tenon.endpoints");
  private static final String SERVER = "jakarta.websocket.server.ServerContainer";

  /** Warns that a server cannot serve the socket routes. The other routes still work. */
  public static void checkServer(ServletContext context) {
    if (context.getAttribute(SERVER) == null) {
      LOG.log(
          System.Logger.Level.WARNING,
          "This server has no Jakarta WebSocket support, so socket routes answer 501. On Jetty, add jetty-ee10-websocket-jakarta-server and call JakartaWebSocketServletContainerInitializer.configure; on Tomcat, add tomcat-embed-websocket and its WsSci.");
    }
  }

  /** The same, with further origins allowed. */
  public Sockets allowing(Collection<String> further) {
    Set<String> all = new HashSet<>(origins);
    for (String origin : further) {
      all.add(Handshake.allowed(origin));
    }
    return new Sockets(connections, responder, writer, limits, all, guardsEachMessage);
  }

  /** Admits and upgrades a handshake, or throws its refusal. */
  public void open(
      Handler handler,
      List<String> variables,
      Scope scope,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    Handshake handshake = new Handshake(request, origins);
    Object server = request.getServletContext().getAttribute(SERVER);
    if (server == null) {
      throw new HttpException(501, "This server has no WebSocket support.");
    }
    Conversation conversation =
        new Conversation(
            this,
            handler,
            new Incoming(handshake, handler.variables, variables, limits),
            scope,
            ScopeFilter.keepScope(request));
    Socket socket = conversation.socket;
    boolean upgraded = false;
    try {
      connections.add(socket);
      conversation.admit(response);
      if (!response.isCommitted()) {
        ScopeFilter.complete(request);
        conversation.submitTasks();
        JakartaWire.upgrade(server, request, response, socket, handshake.protocols, limits.body());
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
