package dev.tenon.endpoints.internal.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.Scope;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.binding.ScopedRequestValues;
import dev.tenon.endpoints.internal.dispatch.RouteHandler;
import dev.tenon.endpoints.internal.guards.PassedGuards;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.response.BufferedResponse;
import dev.tenon.endpoints.internal.response.ResponseSender;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.servlet.KeptScope;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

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

  /**
   * A message and a run of the guards share the connection's request values, so they take turns.
   */
  private final Lock turn = new ReentrantLock();

  /** The guards that ran in the handshake's scope and in the connection's; empty until then. */
  private volatile List<PassedGuards> earlier = List.of();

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
    BufferedResponse pending = scope.get(BufferedResponse.class);
    Scope child = scope.openChild();
    pending.follow(child);
    try (Scope.Activation ignored = child.activate()) {
      try {
        handler.admitHandshake(child, valuesIn(child, request), response);
        if (response.isCommitted()) {
          child.fail(new IllegalStateException("A guard has answered the handshake itself."));
          return;
        }
        earlier = List.of(child.get(PassedGuards.class), scope.get(PassedGuards.class));
        pending.sendHeaders(response);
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

  /** Work in a child of the connection's scope. */
  private interface Work {
    void run(Scope child, ScopedRequestValues values) throws Exception;
  }

  @Override
  public void handle(byte[] message) {
    var unused = afterGuards(request.withMessage(message), this::handleInScope);
  }

  @Override
  public boolean hasGuards() {
    return handler.hasGuards()
        || earlier.stream().anyMatch(passed -> !passed.unplanned().isEmpty());
  }

  @Override
  public boolean passesGuards() {
    return afterGuards(request, (child, values) -> complete(child));
  }

  /** Runs the guards and then the work. Returns false if it has closed the WebSocket instead. */
  private boolean afterGuards(RouteRequest incoming, Work work) {
    turn.lock();
    try {
      boolean passed;
      Scope child = scope.openChild();
      try (Scope.Activation ignored = child.activate()) {
        try {
          // No response is left to send, but a guard may set a header each time that it runs.
          child.get(BufferedResponse.class).clear();
          ScopedRequestValues values = valuesIn(child, incoming);
          passed = runGuards(child, values);
          if (passed) {
            work.run(child, values);
          }
        } finally {
          close(child);
        }
      }
      held.submitTasks();
      return passed;
    } catch (Exception | Error failure) {
      Log.ENDPOINTS.error(handler.endpoint + " failed.", failure);
      closeWithError();
      return false;
    } finally {
      turn.unlock();
    }
  }

  private void complete(Scope child) {
    child.complete();
    if (((ScopeDetails) scope).hasUncommittedWork()) {
      // An inherited service has looked up the database in the connection's own scope.
      scope.complete();
    }
  }

  private void handleInScope(Scope child, ScopedRequestValues values) throws Exception {
    Object reply;
    try {
      Object result = ResponseSender.unwrapOptional(handler.handleMessage(child, values));
      // Before the commit: a reply that cannot be written commits nothing.
      reply = result == null ? null : encode(result, handler.endpoint.writer());
      complete(child);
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

  private boolean runGuards(Scope child, ScopedRequestValues values) throws Exception {
    try {
      handler.checkGuards(child, values);
      for (PassedGuards passed : earlier) {
        child.get(PassedGuards.class).require(passed.unplanned(), child);
      }
      socket.guardsPassed();
      return true;
    } catch (Throwable failure) {
      if (shared.responder().failMessage(failure, handler.endpoint, child) == null) {
        closeWithError();
      } else {
        socket.close(WebSocketConnection.POLICY_VIOLATION, "A guard has refused access.");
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
  public Object encode(Object message, Type declared) {
    return encode(message, shared.writer().forType(declared));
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
