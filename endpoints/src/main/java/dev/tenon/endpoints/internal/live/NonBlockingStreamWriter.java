package dev.tenon.endpoints.internal.live;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Writes a publisher's items without blocking, and asks for the next when the last has left. It has
 * no thread: the publisher, the server and the clock each call {@link #advance}.
 *
 * <p>The lock guards every field and every write, so that none follows {@link #detach}, after which
 * the server may reuse the response. Neither the publisher nor the async context is called under
 * it.
 *
 * <p>Where the server allows it, any of those threads writes. Tomcat does not: there only the write
 * callback writes, and another thread that has something to send restarts the async cycle, so that
 * the server calls back again. At most one callback is ever due, and no restart happens meanwhile.
 */
final class NonBlockingStreamWriter
    implements Flow.Subscriber<Object>, ConnectionRegistry.Connection {
  /** A large item goes in pieces, so that a slow client can be told from a stalled one. */
  private static final int PIECE = 32 << 10;

  private final ConnectionRegistry connections;
  private final StreamFormat framing;
  private final ReentrantLock lock = new ReentrantLock();
  private final Deque<ByteBuffer> queue = new ArrayDeque<>(2);
  private final AtomicInteger unsentDemand = new AtomicInteger();
  private Flow.@Nullable Subscription subscription;
  private @Nullable FilteredRequest request;
  private @Nullable AsyncContext context;
  private @Nullable ServletOutputStream out;
  private long queued;
  private long lastProgress = System.nanoTime();

  /** Null where any thread may write. */
  private @Nullable FilteredRequest restarts;

  /** Whether the server will call back, which it must before the first write. */
  private boolean callbackDue = true;

  /** The thread that is in the write callback, if any. */
  private @Nullable Thread callbackThread;

  /** Whether the publisher has completed or failed, and so must not be called again. */
  private volatile boolean terminated;

  /** At first, for the headers. */
  private boolean unflushed = true;

  private boolean blocked;
  private boolean requested;

  /** How the response ends once the queue is written. Null while more may come. */
  private @Nullable Runnable ending;

  private boolean detached;

  NonBlockingStreamWriter(ConnectionRegistry connections, StreamFormat framing) {
    this.connections = connections;
    this.framing = framing;
  }

  void attach(AsyncContext started, ServletOutputStream stream, FilteredRequest filtered) {
    locked(
        () -> {
          context = started;
          out = stream;
          request = filtered;
          restarts = filtered.writesOnlyInCallbacks() ? filtered : null;
        });
    listen(stream);
  }

  private void listen(ServletOutputStream stream) {
    stream.setWriteListener(
        new WriteListener() {
          @Override
          public void onWritePossible() {
            locked(
                () -> {
                  callbackDue = false;
                  callbackThread = Thread.currentThread();
                });
            do {
              advance();
            } while (!leaveCallback());
          }

          // The filter ends the request when this returns.
          @Override
          public void onError(Throwable failure) {
            detach();
          }
        });
  }

  /** Returns false if another thread has queued more, which this callback must still write. */
  private boolean leaveCallback() {
    lock.lock();
    try {
      if (hasWork() && !blocked) {
        return false;
      }
      callbackThread = null;
      callbackDue = blocked && restarts != null;
      return true;
    } finally {
      lock.unlock();
    }
  }

  private boolean hasWork() {
    return !detached && (!queue.isEmpty() || ending != null);
  }

  @Override
  public void onSubscribe(Flow.Subscription offered) {
    requireNonNull(offered, "subscription");
    boolean wanted;
    lock.lock();
    try {
      wanted = subscription == null && !detached;
      if (wanted) {
        subscription = offered;
        requested = true;
      }
    } finally {
      lock.unlock();
    }
    if (wanted) {
      requestNext(offered);
    } else {
      offered.cancel();
    }
  }

  @Override
  public void onNext(Object item) {
    if (item == null) {
      NullPointerException violation = new NullPointerException("A publisher cannot send null.");
      endAfterQueue(() -> abort(violation));
      throw violation;
    }

    byte[] bytes;
    try {
      bytes = framing.encode().apply(item);
    } catch (RuntimeException | Error e) {
      endAfterQueue(() -> abort(e));
      return;
    }
    locked(
        () -> {
          requested = false;
          if (ending == null && queued > ConnectionLimits.QUEUED_BYTES) {
            ending =
                () ->
                    abort(
                        new IllegalStateException(
                            "The publisher sent more than it was asked for."));
          } else if (ending == null) {
            enqueue(bytes);
          }
        });
    advance();
  }

  private void enqueue(byte[] bytes) {
    if (!detached) {
      queue.add(ByteBuffer.wrap(bytes));
      queued += bytes.length;
    }
  }

  @Override
  public void onComplete() {
    terminated = true;
    endAfterQueue(this::complete);
  }

  @Override
  public void onError(Throwable failure) {
    requireNonNull(failure, "failure");
    terminated = true;
    endAfterQueue(() -> abort(failure));
  }

  @Override
  public void shutDown() {
    // JSON Lines that stop early must not look whole. An event stream's client connects again.
    IOException cause = new IOException("The server is shutting down.");
    endAfterQueue(framing.isEventStream() ? () -> endBetweenEvents(cause) : () -> abort(cause));
  }

  // The source may be halfway through the work for its next event.
  private void endBetweenEvents(IOException cause) {
    requireNonNull(request).discardUnsentWork(cause);
    complete();
  }

  @Override
  public void cutOff() {
    // A stream is a request, which the filter fails when it is destroyed.
  }

  @Override
  public void tick(long now) {
    boolean stalled;
    lock.lock();
    try {
      stalled = blocked && connections.isStalled(lastProgress, now);
      if (!stalled) {
        if (blocked
            || callbackDue
            || !ConnectionRegistry.hasPassed(connections.limits.heartbeat(), lastProgress, now)) {
          return;
        }
        enqueue(framing.heartbeat());
      }
    } finally {
      lock.unlock();
    }
    if (!stalled) {
      advance();
    } else if (detach()) {
      abort(new IOException("The client stopped reading."));
    }
  }

  private void endAfterQueue(Runnable how) {
    locked(() -> ending = ending != null ? ending : how);
    advance();
  }

  private void advance() {
    Runnable end = null;
    Flow.Subscription toAsk = null;
    FilteredRequest toRestart = null;
    lock.lock();
    try {
      if (detached || callbackDue) {
        return;
      }
      if (restarts != null && callbackThread != Thread.currentThread()) {
        // A callback that is running sees this work before it leaves.
        callbackDue = callbackThread == null && hasWork();
        toRestart = callbackDue ? restarts : null;
      } else {
        blocked = !write(requireNonNull(out));
        end = blocked ? null : ending;
        if (!blocked && end == null && !requested && subscription != null) {
          requested = true;
          toAsk = subscription;
        }
      }
    } catch (IOException gone) {
      end = this::complete;
    } catch (RuntimeException refused) {
      end = () -> abort(refused);
    } finally {
      lock.unlock();
    }
    if (toRestart != null) {
      restart(toRestart);
    } else if (toAsk != null) {
      requestNext(toAsk);
    } else if (end != null && detach()) {
      end.run();
    }
  }

  private void restart(FilteredRequest filtered) {
    try {
      filtered.restartAsync(() -> listen(requireNonNull(out)));
    } catch (IllegalStateException | UnsupportedOperationException refused) {
      if (detach()) {
        abort(refused);
      }
    }
  }

  /** Returns whether everything has left. */
  private boolean write(ServletOutputStream stream) throws IOException {
    while (stream.isReady()) {
      ByteBuffer next = queue.peek();
      if (next != null) {
        int count = Math.min(next.remaining(), PIECE);
        stream.write(next.array(), next.arrayOffset() + next.position(), count);
        queued -= count;
        if (!next.position(next.position() + count).hasRemaining()) {
          queue.remove();
        }
      } else if (unflushed) {
        stream.flush();
      } else {
        return true;
      }
      unflushed = next != null;
      lastProgress = System.nanoTime();
    }
    return false;
  }

  // A loop, since a publisher may answer each request from inside it.
  private void requestNext(Flow.Subscription source) {
    if (unsentDemand.getAndIncrement() > 0) {
      return;
    }
    try {
      do {
        if (!terminated) {
          source.request(1);
        }
      } while (unsentDemand.decrementAndGet() > 0);
    } catch (RuntimeException | Error e) {
      endAfterQueue(() -> abort(e));
    }
  }

  /** Stops writing, and cancels the subscription. Returns false if that had been done. */
  boolean detach() {
    Flow.Subscription source;
    lock.lock();
    try {
      if (detached) {
        return false;
      }
      detached = true;
      queue.clear();
      source = terminated ? null : subscription;
    } finally {
      lock.unlock();
    }
    try {
      if (source != null) {
        source.cancel();
      }
    } catch (RuntimeException e) {
      Log.ENDPOINTS.warn("A subscription's cancel() threw.", e);
    }
    return true;
  }

  private void complete() {
    try {
      requireNonNull(context).complete();
    } catch (IllegalStateException endedMeanwhile) {
      // The server has given the request up, and the filter closes its scope.
    }
  }

  // The filter answers a task that throws by failing the scope and cutting the response off.
  private void abort(Throwable failure) {
    try {
      requireNonNull(context)
          .start(
              () -> {
                throw failure instanceof IOException io
                    ? new UncheckedIOException(io)
                    : new CompletionException(failure);
              });
    } catch (IllegalStateException endedMeanwhile) {
      // As in complete().
    }
  }

  private void locked(Runnable change) {
    lock.lock();
    try {
      change.run();
    } finally {
      lock.unlock();
    }
  }
}
