package dev.tenon.servlet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** The writer of a {@link HeldResponse}. */
final class HeldWriter extends Writer {
  final PrintWriter server;
  final PrintWriter printer;
  private final HeldResponse response;
  private final ByteArrayOutputStream encoded = new ByteArrayOutputStream(0);
  private @Nullable Writer encoder;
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

  // Through an encoder that keeps its state: a surrogate pair may be split between writes.
  private long size(String part) throws IOException {
    if (encoder == null) {
      encoder = new java.io.OutputStreamWriter(encoded, response.getCharacterEncoding());
    }
    encoded.reset();
    encoder.append(part).flush();
    return encoded.size();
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
