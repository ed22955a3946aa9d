package dev.tenon.endpoints.internal.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.Log;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Extension;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.PongMessage;
import jakarta.websocket.SendHandler;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins a WebSocket to Jakarta WebSocket. No other class names that API, which may be absent.
 * Public, as servers demand of an endpoint.
 */
public final class JakartaWebSocketTransport extends Endpoint implements WebSocketTransport {
  private static final int TOO_BIG = 1009;
  private static final long CLOSING_MILLIS = 5_000;

  private final WebSocketConnection socket;
  private final int limit;
  private volatile @Nullable Session session;

  /** The message so far. A server hands over one part at a time. */
  private @Nullable ByteArrayOutputStream parts;

  private boolean tooBig;

  private JakartaWebSocketTransport(WebSocketConnection socket, int limit) {
    this.socket = socket;
    this.limit = limit;
  }

  static void upgrade(
      Object server,
      HttpServletRequest request,
      HttpServletResponse response,
      WebSocketConnection socket,
      List<String> protocols,
      int limit)
      throws IOException {
    JakartaWebSocketTransport transport = new JakartaWebSocketTransport(socket, limit);
    ServerEndpointConfig config =
        ServerEndpointConfig.Builder.create(JakartaWebSocketTransport.class, "/")
            .subprotocols(protocols)
            .configurator(
                new ServerEndpointConfig.Configurator() {
                  @Override
                  public <T> T getEndpointInstance(Class<T> type) {
                    return type.cast(transport);
                  }

                  @Override
                  public boolean checkOrigin(@Nullable String checkedAlready) {
                    return true;
                  }

                  @Override
                  public String getNegotiatedSubprotocol(
                      List<String> supported, List<String> requested) {
                    return supported.isEmpty() ? "" : supported.get(0);
                  }

                  // Compression would keep some 300 KB of native memory for each WebSocket.
                  @Override
                  public List<Extension> getNegotiatedExtensions(
                      List<Extension> installed, List<Extension> requested) {
                    return List.of();
                  }
                })
            .build();
    try {
      ((ServerContainer) server).upgradeHttpToWebSocket(request, response, config, Map.of());
    } catch (DeploymentException e) {
      throw new IllegalStateException("The server could not open the WebSocket.", e);
    }
  }

  // In parts: for whole messages, Tomcat would give each WebSocket a buffer as large as the limit.
  @Override
  public void onOpen(Session opened, EndpointConfig config) {
    session = opened;
    // The WebSocket keeps its own time.
    opened.setMaxIdleTimeout(0);
    opened.addMessageHandler(
        String.class,
        (MessageHandler.Partial<String>) (text, last) -> receivePart(text.getBytes(UTF_8), last));
    opened.addMessageHandler(
        ByteBuffer.class,
        (MessageHandler.Partial<ByteBuffer>)
            (buffer, last) -> {
              byte[] bytes = new byte[buffer.remaining()];
              buffer.get(bytes);
              receivePart(bytes, last);
            });
    opened.addMessageHandler(
        PongMessage.class, (MessageHandler.Whole<PongMessage>) pong -> socket.onFrameReceived());
    socket.opened(this);
  }

  private void receivePart(byte[] part, boolean last) {
    socket.onFrameReceived();
    ByteArrayOutputStream message = parts != null ? parts : new ByteArrayOutputStream(part.length);
    parts = null;
    tooBig |= (long) message.size() + part.length > limit;
    if (tooBig) {
      socket.close(TOO_BIG, "The message is larger than the limit of " + limit + " bytes.");
      return;
    }
    message.writeBytes(part);
    if (last) {
      socket.received(message.toByteArray());
    } else {
      parts = message;
    }
  }

  @Override
  public void onClose(Session closed, CloseReason reason) {
    socket.onDisconnected();
  }

  @Override
  public void onError(Session failed, Throwable failure) {
    Log.ENDPOINTS.debug("A WebSocket failed.", failure);
    socket.onDisconnected();
  }

  @Override
  public void send(Object message, Consumer<@Nullable Throwable> done) {
    SendHandler handler = result -> done.accept(result.getException());
    if (message instanceof String text) {
      requireNonNull(session).getAsyncRemote().sendText(text, handler);
    } else {
      requireNonNull(session)
          .getAsyncRemote()
          .sendBinary(ByteBuffer.wrap((byte[]) message), handler);
    }
  }

  @Override
  public void ping() {
    try {
      requireNonNull(session).getAsyncRemote().sendPing(ByteBuffer.allocate(0));
    } catch (IOException | RuntimeException gone) {
      Log.ENDPOINTS.debug("A WebSocket's ping could not be sent.", gone);
      socket.onDisconnected();
    }
  }

  @Override
  public void close(int code, String reason) {
    Session open = requireNonNull(session);
    try {
      if (open.isOpen()) {
        // A client that reads nothing never gets the close, and must not keep its connection.
        open.setMaxIdleTimeout(CLOSING_MILLIS);
        open.close(new CloseReason(CloseReason.CloseCodes.getCloseCode(code), reason));
      }
    } catch (IOException | IllegalStateException gone) {
      Log.ENDPOINTS.debug("A WebSocket's close could not be sent.", gone);
    }
  }
}
