package dev.tenon.servlet.internal.async;

import dev.tenon.Scope;
import dev.tenon.internal.support.Log;
import jakarta.servlet.ReadListener;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * Stands between the server and one listener of non-blocking I/O. Its failures reach no filter, and
 * an {@code onError} that calls {@code complete()}, as most do, would look like a success.
 */
public final class IoListenerAdapter {
  private interface Callback {
    void run() throws IOException;
  }

  private final RequestLifecycle lifecycle;
  private final Consumer<Throwable> onError;
  private volatile boolean failed;

  private IoListenerAdapter(RequestLifecycle lifecycle, Consumer<Throwable> onError) {
    this.lifecycle = lifecycle;
    this.onError = onError;
  }

  public static ReadListener wrap(ReadListener listener, RequestLifecycle lifecycle) {
    IoListenerAdapter relay = new IoListenerAdapter(lifecycle, listener::onError);
    return new ReadListener() {
      @Override
      public void onDataAvailable() {
        relay.call(listener::onDataAvailable);
      }

      @Override
      public void onAllDataRead() {
        relay.call(listener::onAllDataRead);
      }

      @Override
      public void onError(Throwable failure) {
        relay.call(() -> relay.report(failure));
      }
    };
  }

  public static WriteListener wrap(WriteListener listener, RequestLifecycle lifecycle) {
    IoListenerAdapter relay = new IoListenerAdapter(lifecycle, listener::onError);
    return new WriteListener() {
      @Override
      public void onWritePossible() {
        relay.call(listener::onWritePossible);
      }

      @Override
      public void onError(Throwable failure) {
        lifecycle.barrier.recordDisconnect(
            failure instanceof IOException io ? io : new IOException(failure));
        relay.call(() -> relay.report(failure));
      }
    };
  }

  // Nothing is thrown to the server: Jetty would end the response as it stands, whole and with 200.
  private void call(Callback callback) {
    if (failed) {
      return;
    }
    boolean outermost = lifecycle.workBegan();
    try (Scope.Activation ignored = lifecycle.outcome.scope.activate()) {
      try {
        callback.run();
      } catch (Throwable failure) {
        report(failure);
      }
    } finally {
      if (outermost) {
        lifecycle.workEnded(null, failed);
      }
    }
  }

  private void report(Throwable failure) {
    failed = true;
    lifecycle.ioFailed(failure);
    try {
      onError.accept(failure);
    } catch (RuntimeException | Error second) {
      Log.SERVLET.warn("An I/O listener's onError threw.", second);
    }
  }
}
