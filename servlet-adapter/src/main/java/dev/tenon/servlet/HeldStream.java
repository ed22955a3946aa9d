package dev.tenon.servlet;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The byte stream of a {@link HeldResponse}. */
final class HeldStream extends ServletOutputStream {
  private final ServletOutputStream server;
  private final HeldResponse response;
  private @Nullable ByteArrayOutputStream held;
  private boolean nonBlocking;

  HeldStream(ServletOutputStream server, HeldResponse response) {
    this.server = server;
    this.response = response;
  }

  boolean wraps(ServletOutputStream stream) {
    return server == stream;
  }

  @Override
  public void write(int value) throws IOException {
    long now = response.admit(1);
    if (now > 0) {
      send(() -> server.write(value));
    } else if (now == 0) {
      held().write(value);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    Objects.checkFromIndexSize(offset, count, bytes.length);
    int now = (int) response.admit(count);
    if (now < 0) {
      return;
    }
    if (nonBlocking && now < count) {
      // Held whole, so that the stream is still ready when it is released.
      now = 0;
    }
    int sent = now;
    if (sent > 0) {
      send(() -> server.write(bytes, offset, sent));
    }
    if (now < count) {
      held().write(bytes, offset + now, count - now);
    }
  }

  /** In the response's charset, as servers do; the inherited method knows ISO-8859-1 alone. */
  @Override
  public void print(String text) throws IOException {
    write(String.valueOf(text).getBytes(response.getCharacterEncoding()));
  }

  private ByteArrayOutputStream held() {
    if (held == null) {
      held = new ByteArrayOutputStream();
    }
    return held;
  }

  @Override
  public void flush() throws IOException {
    if (response.mayFlush()) {
      send(server::flush);
    }
  }

  private interface Output {
    void run() throws IOException;
  }

  // Servers differ on whether they report a failed write to the async listeners, and on when.
  private void send(Output output) throws IOException {
    try {
      output.run();
    } catch (IOException gone) {
      response.lost = gone;
      throw gone;
    }
  }

  @Override
  public void close() {
    response.end();
  }

  @Override
  public boolean isReady() {
    return server.isReady();
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    nonBlocking = true;
    server.setWriteListener(IoRelay.around(listener, response.exchange));
  }

  void forget() {
    held = null;
  }

  void release(boolean close) throws IOException {
    if (held != null) {
      held.writeTo(server);
    }
    forget();
    if (close && !nonBlocking) {
      server.close();
    }
  }
}
