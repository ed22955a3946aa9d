package dev.tenon.endpoints.internal.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.Scope;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.json.ResultWriter;
import dev.tenon.endpoints.internal.request.Incoming;
import dev.tenon.endpoints.internal.response.Draft;
import dev.tenon.endpoints.internal.response.Responder;
import dev.tenon.endpoints.internal.routes.Handler;
import dev.tenon.endpoints.internal.values.RequestValues;
import dev.tenon.servlet.KeptScope;
import jakarta.servlet.http.HttpServletResponse;

/** The scopes of one socket: the connection's, and a child for the handshake and each message. */
final class Conversation implements Socket.Owner {
  final Socket socket;
  private final Sockets shared;
  private final Handler handler;
  private final Incoming request;
  private final Scope scope;
  private final KeptScope kept;

  Conversation(Sockets shared, Handler handler, Incoming request, Scope scope, KeptScope kept) {
    this.shared = shared;
    this.handler = handler;
    this.request = request;
    this.scope = scope;
    this.kept = kept;
    this.socket = new Socket(shared.connections(), this);
  }

  /** Runs the guards and the dependencies, and throws their refusal. */
  void admit(HttpServletResponse response) {
    scope.set(SocketConnection.class, socket).get(RequestValues.class).begin(request);
    Scope child = scope.openChild();
    try (Scope.Activation ignored = child.activate()) {
      try {
        handler.admit(child, valuesIn(child, request), response);
        if (response.isCommitted()) {
          child.fail(new IllegalStateException("A guard has answered the handshake itself."));
          return;
        }
        Responder.sendHeaders(scope.get(Draft.class), response);
        Responder.sendHeaders(child.get(Draft.class), response);
        child.complete();
      } catch (RuntimeException | Error refusal) {
        child.fail(refusal);
        throw refusal;
      } finally {
        close(child);
      }
    }
  }

  private static RequestValues valuesIn(Scope child, Incoming incoming) {
    RequestValues values = child.get(RequestValues.class);
    values.begin(incoming);
    return values;
  }

  @Override
  public void handle(byte[] message) {
    try {
      Scope child = scope.openChild();
      try (Scope.Activation ignored = child.activate()) {
        try {
          answer(child, message);
        } finally {
          close(child);
        }
      }
      kept.submitTasks();
    } catch (Exception | Error failure) {
      Sockets.LOG.log(System.Logger.Level.ERROR, handler.endpoint + " failed.", failure);
      giveUp();
    }
  }

  private void answer(Scope child, byte[] message) throws Exception {
    RequestValues values = valuesIn(child, request.with(message));
    if (shared.guardsEachMessage() && !passesGuards(child, values)) {
      return;
    }

    Object reply;
    try {
      Object result = Responder.present(handler.receive(child, values));
      // Before the commit: a reply that cannot be written commits nothing.
      reply = result == null ? null : encode(result, handler.endpoint.writer());
      child.complete();
    } catch (Throwable failure) {
      reply = shared.responder().failMessage(failure, handler.endpoint, child);
      if (reply == null) {
        giveUp();
      }
    }
    if (reply != null) {
      socket.reply(reply);
    }
  }

  private boolean passesGuards(Scope child, RequestValues values) throws Exception {
    try {
      handler.checkGuards(child, values);
      return true;
    } catch (Throwable failure) {
      if (shared.responder().failMessage(failure, handler.endpoint, child) == null) {
        giveUp();
      } else {
        socket.close(Socket.POLICY_VIOLATION, "A guard refused the message.");
      }
      return false;
    }
  }

  private void giveUp() {
    socket.close(Socket.FAILED, "Internal Server Error");
  }

  // The outcome stands, as it does for a request.
  private static void close(Scope child) {
    try {
      child.close();
    } catch (RuntimeException | Error failure) {
      Sockets.LOG.log(
          System.Logger.Level.ERROR, "A scope of a socket could not be closed cleanly.", failure);
    }
  }

  void submitTasks() {
    kept.submitTasks();
  }

  @Override
  public Object encode(Object message) {
    return encode(message, shared.writer());
  }

  private static Object encode(Object message, ResultWriter writer) {
    return message instanceof String
        ? message
        : message instanceof byte[] bytes
            ? bytes.clone()
            : new String(writer.write(message), UTF_8);
  }

  @Override
  public void release() {
    kept.close();
  }
}
