package dev.tenon.endpoints.internal.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.live.ConnectionLimits;
import dev.tenon.endpoints.internal.live.ConnectionRegistry;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Runs the life cycle of one WebSocket: its queued output, its time-outs, and its one end. Each
 * event changes the state under the monitor and then calls {@link #advance}, which acts outside it.
 */
final class WebSocketConnection implements SocketConnection, ConnectionRegistry.Connection {
  /** What a WebSocket runs on. */
  interface Owner {
    /** A {@code String} or a {@code byte[]}. */
    Object encode(Object message, Type declared);

    boolean hasGuards();

    /** Runs the guards again. If one refuses, it closes the WebSocket and returns false. */
    boolean passesGuards();

    /** Handles a message, and passes any reply to {@link WebSocketConnection#reply}. */
    void handle(byte[] message);

    /** Closes the connection's scope. */
    void release();

    /** Keeps the message in hand from committing. */
    void cutOff();
  }

  private enum State {
    /** It takes messages and output. */
    OPEN,
    /** It ends when the running message has been answered, and the queue is sent. */
    CLOSING,
    /** Nothing more can be sent. It ends when the running message has finished. */
    BROKEN,
    ENDED
  }

  private enum Ping {
    NONE,
    QUEUED,
    UNANSWERED
  }

  static final int FAILED = 1011;
  private static final int GOING_AWAY = 1001;
  static final int POLICY_VIOLATION = 1008;
  private static final int MAX_REASON_BYTES = 123;

  /** What a queued message costs besides its content. */
  private static final int OVERHEAD = 64;

  private final ConnectionRegistry connections;
  private final Owner owner;
  private final Deque<Object> queue = new ArrayDeque<>(2);
  private State state = State.OPEN;
  private int code = GOING_AWAY;
  private String reason = "";

  /** Null until the upgrade. */
  private @Nullable WebSocketTransport transport;

  /**
   * How many need the scope: the handshake, a message, which may start before that returns, and the
   * guards.
   */
  private int users = 1;

  /** When the guards last passed. A client that only listens must lose its access too. */
  private long guardedAt = System.nanoTime();

  /** Whether the output waits for the guards. */
  private boolean guarding;

  private boolean justGuarded;

  private boolean sending;
  private boolean advancing;
  private long queued;
  private long lastProgress = System.nanoTime();
  private long sendingSince;

  private Ping ping = Ping.NONE;

  /** When the client was last heard, or the unanswered ping was sent. */
  private long quietSince = System.nanoTime();

  WebSocketConnection(ConnectionRegistry connections, Owner owner) {
    this.connections = connections;
    this.owner = owner;
  }

  @Override
  public boolean send(Object message) {
    return send(message, Object.class);
  }

  @Override
  public <T> boolean send(T message, Class<T> type) {
    return sendAs(message, requireNonNull(type, "type"));
  }

  @Override
  public <T> boolean send(T message, Key<T> type) {
    return sendAs(message, requireNonNull(type, "type").type());
  }

  private boolean sendAs(Object message, Type declared) {
    return enqueue(
        owner.encode(requireNonNull(message, "message"), declared), /* isReply= */ false);
  }

  void reply(Object encoded) {
    var unused = enqueue(encoded, /* isReply= */ true);
  }

  private boolean enqueue(Object encoded, boolean isReply) {
    boolean taken;
    synchronized (this) {
      taken = state == State.OPEN || (state == State.CLOSING && isReply);
      if (taken && !queue.isEmpty() && queued + cost(encoded) > ConnectionLimits.QUEUED_BYTES) {
        taken = false;
        moveTo(State.BROKEN, POLICY_VIOLATION, "The client does not keep up with its messages.");
      } else if (taken) {
        queue.add(encoded);
        queued += cost(encoded);
      }
    }
    advance();
    return taken;
  }

  private static long cost(Object encoded) {
    return OVERHEAD
        + (long) (encoded instanceof String text ? text.length() : ((byte[]) encoded).length);
  }

  @Override
  public void close(int closeCode, String closeReason) {
    if (!(closeCode == 1000
        || closeCode == 1001
        || closeCode == 1003
        || (closeCode >= 1007 && closeCode <= 1013)
        || (closeCode >= 3000 && closeCode <= 4999))) {
      throw new IllegalArgumentException(
          closeCode
              + " is no code that a server can send. Use 1000, or your own from 3000 to 4999.");
    }
    if (requireNonNull(closeReason, "reason").getBytes(UTF_8).length > MAX_REASON_BYTES) {
      throw new IllegalArgumentException(
          "A reason has at most " + MAX_REASON_BYTES + " bytes in UTF-8.");
    }
    change(() -> moveTo(State.CLOSING, closeCode, closeReason));
  }

  @Override
  public void shutDown() {
    close(GOING_AWAY, "The server is shutting down.");
  }

  @Override
  public void cutOff() {
    owner.cutOff();
  }

  void opened(WebSocketTransport open) {
    boolean tooLate;
    synchronized (this) {
      tooLate = state == State.ENDED;
      transport = open;
    }
    if (tooLate) {
      open.close(GOING_AWAY, "The upgrade took too long.");
    }
    advance();
  }

  /**
   * The handshake has passed. A server may have opened the WebSocket already, or may never do so.
   */
  void admitted() {
    finishedWork();
  }

  synchronized void refused() {
    moveTo(State.ENDED, GOING_AWAY, "");
  }

  void onDisconnected() {
    change(() -> moveTo(State.BROKEN, GOING_AWAY, ""));
  }

  /** A frame has come, so the client is still there. */
  synchronized void onFrameReceived() {
    quietSince = System.nanoTime();
    ping = ping == Ping.UNANSWERED ? Ping.NONE : ping;
  }

  private void sendPing(WebSocketTransport open) {
    synchronized (this) {
      if (state != State.OPEN) {
        return;
      }
      ping = Ping.UNANSWERED;
      quietSince = System.nanoTime();
    }
    open.ping();
  }

  void received(byte[] message) {
    synchronized (this) {
      if (state != State.OPEN) {
        return;
      }
      users++;
    }
    try {
      owner.handle(message);
    } finally {
      finishedWork();
    }
  }

  private void finishedWork() {
    change(
        () -> {
          users--;
          // A server reads no answer to a ping while a message is handled.
          onFrameReceived();
          lastProgress = System.nanoTime();
        });
  }

  @Override
  public void tick(long now) {
    synchronized (this) {
      if (sending
          ? connections.isStalled(sendingSince, now)
          : transport == null && users == 0 && connections.isStalled(lastProgress, now)) {
        moveTo(State.BROKEN, POLICY_VIOLATION, "The client stopped reading.");
      } else if (users == 0
          && ConnectionRegistry.hasPassed(connections.limits.socketIdle(), lastProgress, now)) {
        moveTo(State.CLOSING, GOING_AWAY, "The socket was idle for too long.");
      } else if (users == 0 && ping == Ping.UNANSWERED && connections.isStalled(quietSince, now)) {
        moveTo(State.BROKEN, GOING_AWAY, "The client did not answer a ping.");
      } else {
        pingIfQuiet(now);
        return;
      }
    }
    advance();
  }

  private void pingIfQuiet(long now) {
    WebSocketTransport open = transport;
    if (open != null
        && state == State.OPEN
        && ping == Ping.NONE
        && ConnectionRegistry.hasPassed(connections.limits.heartbeat(), quietSince, now)) {
      ping = Ping.QUEUED;
      connections.sendPing(() -> sendPing(open));
    }
  }

  /** The state only moves forward, and the first cause is the one that the client hears. */
  private void moveTo(State next, int closeCode, String closeReason) {
    if (state == State.OPEN) {
      code = closeCode;
      reason = closeReason;
    }
    if (next.compareTo(state) > 0) {
      state = next;
    }
    if (state != State.CLOSING) {
      queue.clear();
    }
  }

  private void change(Runnable change) {
    synchronized (this) {
      change.run();
    }
    advance();
  }

  // One thread at a time, in a loop: a server may report a send from inside that very call.
  private void advance() {
    synchronized (this) {
      if (advancing) {
        return;
      }
      advancing = true;
    }
    for (Runnable step = next(); step != null; step = next()) {
      step.run();
    }
  }

  private synchronized @Nullable Runnable next() {
    WebSocketTransport open = transport;
    if (open != null && !sending && !guarding && !queue.isEmpty()) {
      if (owner.hasGuards()
          && !justGuarded
          && ConnectionRegistry.hasPassed(
              connections.limits.heartbeat(), guardedAt, System.nanoTime())
          // A message in hand has just passed them, and its output must not wait for its end.
          && users == 0) {
        guarding = true;
        users++;
        return () -> connections.runGuards(this::guardOutput);
      }
      justGuarded = false;
      Object message = queue.remove();
      queued -= cost(message);
      sending = true;
      sendingSince = System.nanoTime();
      return () -> transmit(open, message);
    }
    if (users == 0
        && (state == State.BROKEN || (state == State.CLOSING && open != null && !sending))) {
      state = State.ENDED;
      int closeCode = code;
      String closeReason = reason;
      return () -> runOnNewThread(() -> end(open, closeCode, closeReason));
    }
    advancing = false;
    return null;
  }

  synchronized void guardsPassed() {
    guardedAt = System.nanoTime();
  }

  private void guardOutput() {
    boolean passed = owner.passesGuards();
    change(
        () -> {
          guarding = false;
          users--;
          if (passed) {
            // One message goes out however short the heartbeat, or the guards would run for ever.
            justGuarded = true;
          } else {
            queue.clear();
          }
        });
  }

  private void transmit(WebSocketTransport open, Object message) {
    try {
      open.send(message, this::sent);
    } catch (RuntimeException closed) {
      sent(closed);
    }
  }

  private void sent(@Nullable Throwable failure) {
    change(
        () -> {
          sending = false;
          lastProgress = System.nanoTime();
          if (failure != null) {
            moveTo(State.BROKEN, GOING_AWAY, "");
          }
        });
  }

  // Teardown and the server's close may both block, and the caller may be the clock or a sender.
  private void runOnNewThread(Runnable work) {
    try {
      connections.newThread(work).start();
    } catch (OutOfMemoryError noThread) {
      work.run();
    }
  }

  private void end(@Nullable WebSocketTransport open, int closeCode, String closeReason) {
    try {
      owner.release();
      if (open != null) {
        open.close(closeCode, closeReason);
      }
    } finally {
      connections.remove(this);
    }
  }
}
