package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.Scope;
import jakarta.servlet.ReadListener;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * Stands between the server and one listener of non-blocking I/O. Its failures reach no filter, and
 * an {@code onError} that calls {@code complete()}, as most do, would look like a success.
 */
final class IoRelay {
  private interface Callback {
    void run() throws IOException;
  }

  private final Exchange exchange;
  private final Consumer<Throwable> onError;
  private volatile boolean failed;

  private IoRelay(Exchange exchange, Consumer<Throwable> onError) {
    this.exchange = exchange;
    this.onError = onError;
  }

  static ReadListener around(ReadListener listener, Exchange exchange) {
    IoRelay relay = new IoRelay(exchange, listener::onError);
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

  static WriteListener around(WriteListener listener, Exchange exchange) {
    IoRelay relay = new IoRelay(exchange, listener::onError);
    return new WriteListener() {
      @Override
      public void onWritePossible() {
        relay.call(listener::onWritePossible);
      }

      @Override
      public void onError(Throwable failure) {
        exchange.response.lost = failure instanceof IOException io ? io : new IOException(failure);
        relay.call(() -> relay.report(failure));
      }
    };
  }

  // Nothing is thrown to the server: Jetty would end the response as it stands, whole and with 200.
  private void call(Callback callback) {
    if (failed) {
      return;
    }
    AsyncCycle cycle = cycle();
    boolean outermost = cycle.enterCallback();
    try (Scope.Activation ignored = exchange.scope.activate()) {
      try {
        callback.run();
      } catch (Throwable failure) {
        report(failure);
      }
    } finally {
      if (outermost) {
        cycle.leaveCallback();
      }
    }
  }

  private void report(Throwable failure) {
    failed = true;
    cycle().failIo(failure);
    try {
      onError.accept(failure);
    } catch (RuntimeException | Error second) {
      WebApp.LOG.log(System.Logger.Level.WARNING, "An I/O listener's onError threw.", second);
    }
  }

  private AsyncCycle cycle() {
    return requireNonNull(exchange.cycle(), "startAsync() was called on an unwrapped request.");
  }
}
