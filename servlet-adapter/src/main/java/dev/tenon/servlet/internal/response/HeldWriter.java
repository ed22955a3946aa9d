package dev.tenon.servlet.internal.response;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes the server's writer through a {@link ResponseCommitBarrier}. */
final class HeldWriter extends Writer implements ResponseCommitBarrier.HeldOutput {
  /** Two chars always make a byte, which a high surrogate alone does not. */
  private static final int END = 2;

  final PrintWriter server;
  final PrintWriter printer = new Printer();
  private final ResponseCommitBarrier barrier;
  private final EncodedLengthCounter counter;
  private final @Nullable Locale locale;
  private @Nullable StringBuilder held;

  HeldWriter(PrintWriter server, ResponseCommitBarrier barrier) {
    this.server = server;
    this.barrier = barrier;
    this.locale = barrier.kind.printsLikeResponse() ? barrier.server.getLocale() : null;
    this.counter =
        new EncodedLengthCounter(
            Charset.forName(barrier.server.getCharacterEncoding()),
            barrier.kind.replacesEachSurrogate());
  }

  @Override
  public void write(char[] chars, int offset, int count) throws IOException {
    put(CharBuffer.wrap(chars), offset, count);
  }

  @Override
  public void write(String text, int offset, int count) throws IOException {
    put(text, offset, count);
  }

  private void put(CharSequence text, int offset, int count) throws IOException {
    Objects.checkFromIndexSize(offset, count, text.length());
    ResponseCommitBarrier.WriteAction passage =
        barrier.admit(counter.count(text, offset, offset + count));
    int now =
        switch (passage) {
          case ALL -> count;
          case ALL_BUT_THE_END -> Math.max(0, count - END);
          case KEEP, DROP -> 0;
        };
    if (now > 0 || passage == ResponseCommitBarrier.WriteAction.ALL) {
      boolean forced = barrier.beforeSend();
      try {
        if (text instanceof CharBuffer chars) {
          server.write(chars.array(), offset, now);
        } else {
          server.write(text.toString(), offset, now);
        }
      } finally {
        barrier.afterSend(forced);
      }
    }
    if (now < count && passage != ResponseCommitBarrier.WriteAction.DROP) {
      held = (held == null ? new StringBuilder() : held).append(text, offset + now, offset + count);
      barrier.output = this;
    }
  }

  @Override
  public void flush() throws IOException {
    if (barrier.admitFlush()) {
      barrier.send(server::flush);
      barrier.checkWriter();
    }
  }

  @Override
  public void close() {
    if (barrier.admitClose()) {
      server.close();
    }
  }

  @Override
  public void sendHeld() {
    if (held != null) {
      server.write(held.toString());
      held = null;
    }
  }

  @Override
  public void dropHeld() {
    held = null;
  }

  @Override
  public boolean hasFailed() {
    return server.checkError();
  }

  @Override
  public void closeServer() {
    server.close();
  }

  private final class Printer extends PrintWriter {
    Printer() {
      super(HeldWriter.this);
    }

    @Override
    public boolean checkError() {
      return super.checkError() || barrier.disconnect() != null;
    }

    /** Stays usable, since a time-out can take the close back. */
    @Override
    public void close() {
      HeldWriter.this.close();
    }

    @Override
    public PrintWriter format(String format, Object... arguments) {
      return locale == null ? super.format(format, arguments) : format(locale, format, arguments);
    }
  }
}
