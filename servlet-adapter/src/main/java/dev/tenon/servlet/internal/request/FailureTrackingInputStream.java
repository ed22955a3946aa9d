package dev.tenon.servlet.internal.request;

import dev.tenon.servlet.internal.async.IoListenerAdapter;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;

/** Wraps the server's input stream and its listener. A read that fails rules success out. */
final class FailureTrackingInputStream extends ServletInputStream {
  final ServletInputStream server;
  private final ScopedExchange exchange;
  private boolean closed;

  FailureTrackingInputStream(ServletInputStream server, ScopedExchange exchange) {
    this.server = server;
    this.exchange = exchange;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    server.setReadListener(IoListenerAdapter.wrap(listener, exchange.lifecycle));
  }

  @Override
  public int read() throws IOException {
    try {
      return server.read();
    } catch (IOException failure) {
      throw recordFailure(failure);
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int count) throws IOException {
    try {
      return server.read(bytes, offset, count);
    } catch (IOException failure) {
      throw recordFailure(failure);
    }
  }

  @Override
  public int available() throws IOException {
    return server.available();
  }

  @Override
  public boolean isFinished() {
    return server.isFinished();
  }

  @Override
  public boolean isReady() {
    return server.isReady();
  }

  @Override
  public void close() throws IOException {
    closed = true;
    server.close();
  }

  private IOException recordFailure(IOException failure) {
    // A read after the close has lost nothing.
    if (!closed) {
      exchange.outcome.markRollbackOnly(failure);
    }
    return failure;
  }
}
