package dev.tenon.endpoints.internal.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.Scope;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.binding.ScopedRequestValues;
import dev.tenon.endpoints.internal.dispatch.RouteHandler;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.response.BufferedResponse;
import dev.tenon.endpoints.internal.response.ResponseSender;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.servlet.KeptScope;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Manages the scopes of one WebSocket: the connection's, and a child for the handshake and each
 * message.
 */
final class WebSocketScopes implements WebSocketConnection.Owner {
  final WebSocketConnection socket;
  private final WebSocketUpgrader shared;
  private final RouteHandler handler;
  private final RouteRequest request;
  private final Scope scope;
  private final KeptScope held;

  WebSocketScopes(
      WebSocketUpgrader shared,
      RouteHandler handler,
      RouteRequest request,
      Scope scope,
      KeptScope held) {
    this.shared = shared;
    this.handler = handler;
    this.request = request;
    this.scope = scope;
    this.held = held;
    this.socket = new WebSocketConnection(shared.connections(), this);
  }

  /** Runs the guards and the dependencies, and throws their refusal. */
  void admit(HttpServletResponse response) {
    scope.set(SocketConnection.class, socket).get(ScopedRequestValues.class).begin(request);
    Scope child = scope.openChild();
    try (Scope.Activation ignored = child.activate()) {
      try {
        handler.admitHandshake(child, valuesIn(child, request), response);
        if (response.isCommitted()) {
          child.fail(new IllegalStateException("A guard has answered the handshake itself."));
          return;
        }
        ResponseSender.sendHeaders(scope.get(BufferedResponse.class), response);

        child.complete();
      } catch (RuntimeException | Error refusal) {
        child.fail(refusal);
        throw refusal;
      } finally {
        close(child);
      }
    }
  }

  private static ScopedRequestValues valuesIn(Scope child, RouteRequest incoming) {
    ScopedRequestValues values = child.get(ScopedRequestValues.class);
    values.begin(incoming);
    return values;
  }

  @Override
  public void handle(byte[] message) {
    try {
      Scope child = scope.openChild();
      try (Scope.Activation ignored = child.activate()) {
        try {
          handleInScope(child, message);
        } finally {
          close(child);
        }
      }
      held.submitTasks();
    } catch (Exception | Error failure) {
      Log.ENDPOINTS.error(handler.endpoint + " failed.", failure);
      closeWithError();
    }
  }

  private void handleInScope(Scope child, byte[] message) throws Exception {
    // Both belong to the connection, whose messages are handled one at a time.
    child.get(BufferedResponse.class).clear();
    ScopedRequestValues values = valuesIn(child, request.withMessage(message));
    if (shared.guardsEachMessage() && !passesGuards(child, values)) {
      return;
    }

    Object reply;
    try {
      Object result = ResponseSender.unwrapOptional(handler.handleMessage(child, values));
      // Before the commit: a reply that cannot be written commits nothing.
      reply = result == null ? null : encode(result, handler.endpoint.writer());
      child.complete();
      if (((ScopeDetails) scope).hasUncommittedWork()) {
        // An inherited service has looked up the database in the connection's own scope.
        scope.complete();
      }
    } catch (Throwable failure) {
      reply = shared.responder().failMessage(failure, handler.endpoint, child);
      if (reply == null) {
        closeWithError();
      }
    }
    if (reply != null) {
      socket.reply(reply);
    }
  }

  private boolean passesGuards(Scope child, ScopedRequestValues values) throws Exception {
    try {
      handler.checkGuards(child, values);
      return true;
    } catch (Throwable failure) {
      if (shared.responder().failMessage(failure, handler.endpoint, child) == null) {
        closeWithError();
      } else {
        socket.close(WebSocketConnection.POLICY_VIOLATION, "A guard refused the message.");
      }
      return false;
    }
  }

  private void closeWithError() {
    socket.close(WebSocketConnection.FAILED, "Internal Server Error");
  }

  // The outcome stands, as it does for a request.
  private static void close(Scope child) {
    try {
      ((ScopeDetails) child).assumeUnchanged();
      child.close();
    } catch (RuntimeException | Error failure) {
      Log.ENDPOINTS.error("A scope of a WebSocket could not be closed cleanly.", failure);
    }
  }

  void submitTasks() {
    held.submitTasks();
  }

  @Override
  public Object encode(Object message) {
    return encode(message, shared.writer());
  }

  private static Object encode(Object message, ResultWriter writer) {
    if (message instanceof String) {
      return message;
    }
    return message instanceof byte[] bytes
        ? bytes.clone()
        : new String(writer.write(message), UTF_8);
  }

  @Override
  public void cutOff() {
    ((ScopeDetails) scope)
        .abandon(new IOException("The server stopped before the message was handled."));
  }

  @Override
  public void release() {
    held.close();
  }
}
