package dev.tenon.endpoints.internal.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tenon.endpoints.HttpException;
import dev.tenon.internal.support.Log;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tracks a container's open streams and WebSockets, and runs the one timer that they share. */
public final class ConnectionRegistry {
  /** A stream or a WebSocket. The first two methods may not block. */
  public interface Connection {
    /** Acts on whatever time-outs have passed at this {@code System.nanoTime()}. */
    void tick(long now);

    void shutDown();

    /** Shutdown has stopped waiting for it, so what it is still doing must not commit. */
    void cutOff();
  }

  private static final long STOP_SECONDS = 5;

  /** At shutdown, how long a client may take no output. */
  private static final Duration LAST_CHANCE = Duration.ofSeconds(1);

  private static final int PING_THREADS = 4;

  /** Bounds the database connections that guards take when one message goes to many WebSockets. */
  private static final int GUARD_THREADS = 8;

  public final ConnectionLimits limits;
  final Semaphore readers;
  private final ConnectionThreadFactory threads = new ConnectionThreadFactory();
  private final Set<Connection> open = ConcurrentHashMap.newKeySet();
  private @Nullable ScheduledExecutorService clock;
  private @Nullable ThreadPoolExecutor pings;
  private final ThreadPoolExecutor guards = pool(GUARD_THREADS, "tenon-guard");
  private volatile boolean stopping;

  public ConnectionRegistry(ConnectionLimits limits) {
    this.limits = limits;
    this.readers = new Semaphore(limits.blockingStreams());
  }

  static HttpException unavailable(String detail) {
    return new HttpException(503, detail, Map.of("Retry-After", "5"));
  }

  /** Throws the 503 for a connection that comes during shutdown. */
  public synchronized void add(Connection connection) {
    if (stopping) {
      throw unavailable("The server is shutting down.");
    }
    if (clock == null) {
      long period =
          Stream.of(limits.heartbeat(), limits.sendTimeout(), limits.socketIdle())
              .mapToLong(MILLISECONDS::convert)
              .map(millis -> Math.max(5, millis / 4))
              .reduce(500, Math::min);
      clock =
          Executors.newSingleThreadScheduledExecutor(
              work -> ConnectionThreadFactory.daemon(work, "tenon-clock"));
      var unused = clock.scheduleWithFixedDelay(this::tick, period, period, MILLISECONDS);
    }
    open.add(connection);
  }

  public synchronized void remove(Connection connection) {
    open.remove(connection);
    notifyAll();
  }

  /** Whether output that last moved at {@code since} has waited too long. */
  public boolean isStalled(long since, long now) {
    return hasPassed(limits.sendTimeout(), since, now)
        || (stopping && hasPassed(LAST_CHANCE, since, now));
  }

  public static boolean hasPassed(Duration time, long since, long now) {
    return now - since >= NANOSECONDS.convert(time);
  }

  /** A thread for work that may block. It is not started. */
  public Thread newThread(Runnable work) {
    return threads.create(work);
  }

  /** Sends a ping off the clock's thread, since a server may block in it. */
  public synchronized void sendPing(Runnable ping) {
    if (stopping) {
      return;
    }
    if (pings == null) {
      pings = pool(PING_THREADS, "tenon-ping");
    }
    pings.execute(ping);
  }

  /** Runs a WebSocket's guards off the thread that sends to it, which must not wait. */
  public void runGuards(Runnable work) {
    guards.execute(work);
  }

  /** Creates a pool that has no thread while it is idle. */
  private static ThreadPoolExecutor pool(int size, String name) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            size,
            size,
            1,
            SECONDS,
            new LinkedBlockingQueue<>(),
            work -> ConnectionThreadFactory.daemon(work, name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private void tick() {
    long now = System.nanoTime();
    for (Connection connection : open) {
      runSafely(() -> connection.tick(now));
    }
  }

  // One connection's failure must not stop the clock, or the shutdown of the others.
  private static void runSafely(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      Log.ENDPOINTS.warn("A connection could not be ended cleanly.", e);
    }
  }

  /** Takes connections again, for a servlet that is put back in service. */
  public void resume() {
    stopping = false;
  }

  /** Ends every connection, refuses new ones, and waits a bounded time for their scopes. */
  public void stop() {
    synchronized (this) {
      stopping = true;
    }
    for (Connection connection : open) {
      runSafely(connection::shutDown);
    }
    for (Connection connection : awaitEnd()) {
      runSafely(connection::cutOff);
    }
  }

  /** Returns the connections that did not end in time. */
  private synchronized List<Connection> awaitEnd() {
    long end = System.nanoTime() + SECONDS.toNanos(STOP_SECONDS);
    try {
      while (!open.isEmpty() && end - System.nanoTime() > 0) {
        NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    List<Connection> left = List.copyOf(open);
    if (!left.isEmpty()) {
      Log.ENDPOINTS.warn(
          "Streams and WebSockets that were still at work when shutdown stopped waiting: "
              + left.size()
              + ".");
      open.clear();
    }
    if (pings != null) {
      pings.shutdownNow();
      pings = null;
    }
    if (clock != null) {
      clock.shutdown();
      clock = null;
    }
    return left;
  }
}
