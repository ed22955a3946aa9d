package dev.tenon.servlet.internal.request;

import dev.tenon.servlet.internal.outcome.RequestOutcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/** Wraps the server's reader. A read that fails rules success out. */
final class FailureTrackingReader extends Reader {
  final BufferedReader server;
  final BufferedReader buffered = new BufferedReader(this, 512);
  private final RequestOutcome outcome;

  FailureTrackingReader(BufferedReader server, RequestOutcome outcome) {
    this.server = server;
    this.outcome = outcome;
  }

  @Override
  public int read(char[] chars, int offset, int count) throws IOException {
    try {
      return server.read(chars, offset, count);
    } catch (IOException failure) {
      outcome.markRollbackOnly(failure);
      throw failure;
    }
  }

  @Override
  public boolean ready() throws IOException {
    return server.ready();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
