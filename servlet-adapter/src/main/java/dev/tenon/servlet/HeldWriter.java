package dev.tenon.servlet;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;

/** The writer of a {@link HeldResponse}. */
final class HeldWriter extends Writer {
  final PrintWriter server;
  final PrintWriter printer;
  private final HeldResponse response;
  private final StringBuilder held = new StringBuilder(0);

  HeldWriter(PrintWriter server, HeldResponse response) {
    this.server = server;
    this.response = response;
    this.printer =
        new PrintWriter(this) {
          // The server's writer keeps to itself that the client has gone.
          @Override
          public boolean checkError() {
            return super.checkError() || (response.mayFlush() && server.checkError());
          }
        };
  }

  @Override
  public void write(char[] chars, int offset, int count) throws IOException {
    write(new String(chars, offset, count), 0, count);
  }

  @Override
  public void write(String text, int offset, int count) throws IOException {
    String part = text.substring(offset, offset + count);
    long bytes = response.countsBytes() ? size(part) : count;
    long now = response.admit(bytes);
    if (now == bytes && held.isEmpty()) {
      server.write(part);
    } else if (now >= 0) {
      held.append(part);
    }
  }

  // Too low a count would let the body end. Half a surrogate pair encodes as one byte here, but is
  // worth two.
  private long size(String part) throws IOException {
    int halves =
        part.isEmpty()
            ? 0
            : (Character.isLowSurrogate(part.charAt(0)) ? 1 : 0)
                + (Character.isHighSurrogate(part.charAt(part.length() - 1)) ? 1 : 0);
    return (long) part.getBytes(response.getCharacterEncoding()).length + halves;
  }

  @Override
  public void flush() {
    if (response.mayFlush()) {
      server.flush();
    }
  }

  @Override
  public void close() {
    response.end();
  }

  void forget() {
    held.setLength(0);
  }

  void release(boolean close) {
    if (!held.isEmpty()) {
      server.write(held.toString());
    }
    forget();
    if (close) {
      server.close();
    }
  }
}
