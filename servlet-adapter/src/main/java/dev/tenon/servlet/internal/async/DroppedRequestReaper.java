package dev.tenon.servlet.internal.async;

import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.outcome.RequestOutcome;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends the requests that a server gives up without a word. Tomcat calls no listener when a
 * connection fails just after a dispatch has returned, Jetty calls none when a blocking write
 * fails, and a server may destroy the filter while requests wait.
 */
public final class DroppedRequestReaper {
  private static final long PERIOD_MILLIS = 1_000;

  private final Set<RequestLifecycle> waiting = ConcurrentHashMap.newKeySet();

  /** Whether the filter has proved to be mapped for async dispatch; no API tells. */
  volatile boolean seesAsync;

  /** Runs only while a request waits. Written under this object's monitor. */
  private volatile @Nullable ReaperThread reaperThread;

  /** Watches a request that has outlived its dispatch. */
  void add(RequestLifecycle request) {
    waiting.add(request);
    if (request.isClosed()) {
      // Its close ran on another thread, perhaps before the add.
      waiting.remove(request);
    } else if (reaperThread == null) {
      start();
    }
  }

  void remove(RequestLifecycle request) {
    waiting.remove(request);
  }

  private synchronized void start() {
    if (reaperThread == null) {
      ReaperThread started = new ReaperThread();
      started.start();
      reaperThread = started;
    }
  }

  private synchronized boolean stopIfIdle(ReaperThread asking) {
    if (reaperThread != asking) {
      return true;
    }
    // Cleared before the look: an add that the look misses then sees no patrol, and starts one.
    reaperThread = null;
    if (waiting.isEmpty()) {
      return true;
    }
    reaperThread = asking;
    return false;
  }

  /** Ends every request that still waits, and the thread. */
  public void stop() {
    ReaperThread last;
    synchronized (this) {
      last = reaperThread;
      reaperThread = null;
    }
    for (RequestLifecycle request : waiting) {
      drop(request, RequestOutcome.STOPPED);
    }
    if (last != null) {
      last.shutDown();
    }
  }

  private static void drop(RequestLifecycle request, String reason) {
    try {
      request.drop(new IOException(reason));
    } catch (RuntimeException e) {
      // The server may recycle a response at any moment; the other requests must still be ended.
      Log.SERVLET.warn("A dropped request could not be answered.", e);
    }
  }

  private final class ReaperThread extends Thread {
    private final CountDownLatch stopped = new CountDownLatch(1);

    ReaperThread() {
      super(null, null, "tenon-request-watch", 0, false);
      setDaemon(true);
    }

    @Override
    public void run() {
      do {
        try {
          if (stopped.await(PERIOD_MILLIS, TimeUnit.MILLISECONDS)) {
            return;
          }
        } catch (InterruptedException leftByAHook) {
          // Other requests still need the watch.
        }
        for (RequestLifecycle request : waiting) {
          if (request.isDropped()) {
            drop(request, "The server dropped the request's connection.");
          }
        }
      } while (!stopIfIdle(this));
    }

    /** Not by an interrupt, which could cut into a rollback. */
    void shutDown() {
      stopped.countDown();
      try {
        join(PERIOD_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
