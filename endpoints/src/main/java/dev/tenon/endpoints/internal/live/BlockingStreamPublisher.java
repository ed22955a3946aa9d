package dev.tenon.endpoints.internal.live;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tenon.Scope;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Flow;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes a blocking stream to one subscriber, from a thread of its own. */
final class BlockingStreamPublisher implements Flow.Publisher<Object>, Flow.Subscription {
  private static final long SECONDS_AFTER_INTERRUPT = 1;

  private final Stream<?> items;
  private final Scope scope;
  private final ConnectionRegistry connections;
  private final Semaphore demand = new Semaphore(0);
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Thread thread;
  private volatile boolean cancelled;
  private volatile long cancelledAt;

  /** Guarded by this object's monitor, so that no interrupt falls into the stream's close. */
  private boolean reading = true;

  /** Takes one of the places for readers, or throws a 503. */
  BlockingStreamPublisher(Stream<?> items, Scope scope, ConnectionRegistry connections) {
    if (!connections.readers.tryAcquire()) {
      throw ConnectionRegistry.unavailable(
          "The server has reached its limit of "
              + connections.limits.blockingStreams()
              + " open event streams.");
    }
    this.items = items;
    this.scope = scope;
    this.connections = connections;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super Object> subscriber) {
    subscriber.onSubscribe(this);
    Thread own = connections.newThread(scope.wrap(() -> run(subscriber)));
    own.start();
    thread = own;
    if (cancelled) {
      interrupt();
    }
  }

  private void run(Flow.Subscriber<? super Object> subscriber) {
    Throwable failure = null;
    try {
      try {
        items.forEachOrdered(
            item -> {
              awaitDemand();
              subscriber.onNext(item);
            });
      } finally {
        stopReading();
        closeStream();
      }
    } catch (Throwable e) {
      failure = e;
    } finally {
      connections.readers.release();
    }
    if (failure == null) {
      subscriber.onComplete();
    } else {
      subscriber.onError(failure);
    }
  }

  private void awaitDemand() {
    // A cancel adds a permit, since the stream's own code may have swallowed the interrupt.
    demand.acquireUninterruptibly();
    if (cancelled) {
      throw new CancellationException();
    }
  }

  private synchronized void stopReading() {
    reading = false;
    var unused = Thread.interrupted();
  }

  private synchronized void interrupt() {
    if (reading && thread != null) {
      thread.interrupt();
    }
  }

  private void closeStream() {
    if (!closed.getAndSet(true)) {
      items.close();
    }
  }

  @Override
  public void request(long count) {
    demand.release((int) count);
  }

  @Override
  public void cancel() {
    cancelledAt = System.nanoTime();
    cancelled = true;
    demand.release();
    interrupt();
  }

  /**
   * Lets the reader finish before the scope's services close under it. One that heeds no interrupt
   * has its stream closed from here, which may free it.
   */
  void close() {
    Thread own = thread;
    if (own == null) {
      connections.readers.release();
    } else if (cancelled && !own.equals(Thread.currentThread())) {
      try {
        NANOSECONDS.timedJoin(
            own, cancelledAt + SECONDS.toNanos(SECONDS_AFTER_INTERRUPT) - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    closeStream();
  }
}
