package dev.tenon.servlet.internal.response;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;

/** Passes the server's byte stream through a {@link ResponseCommitBarrier}. */
final class HeldOutputStream extends ServletOutputStream
    implements ResponseCommitBarrier.HeldOutput {
  private static final byte[] NONE = {};

  /** A last write of up to this size is cheaper to copy than to give the server in two parts. */
  private static final int SHORT = 512;

  final ServletOutputStream server;
  private final ResponseCommitBarrier barrier;
  private byte[] held = NONE;
  private int heldCount;
  private boolean blocks = true;

  HeldOutputStream(ServletOutputStream server, ResponseCommitBarrier barrier) {
    this.server = server;
    this.barrier = barrier;
  }

  @Override
  public void write(int value) throws IOException {
    switch (barrier.admit(1)) {
      case ALL -> barrier.send(() -> server.write(value));
      case ALL_BUT_THE_END, KEEP -> hold(new byte[] {(byte) value}, 0, 1);
      case DROP -> {}
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    Objects.checkFromIndexSize(offset, count, bytes.length);
    switch (barrier.admit(count)) {
      case ALL -> send(bytes, offset, count);
      case ALL_BUT_THE_END -> {
        // Without blocking it is kept whole, so that the stream is still ready at the release.
        int now = blocks && count > SHORT ? count - 1 : 0;
        if (now > 0) {
          send(bytes, offset, now);
        }
        hold(bytes, offset + now, count - now);
      }
      case KEEP -> hold(bytes, offset, count);
      case DROP -> {}
    }
  }

  // Gate.send written out, as its lambda would be allocated for each write.
  private void send(byte[] bytes, int offset, int count) throws IOException {
    boolean forced = barrier.beforeSend();
    try {
      server.write(bytes, offset, count);
    } catch (IOException gone) {
      throw barrier.recordDisconnect(gone);
    } finally {
      barrier.afterSend(forced);
    }
  }

  private void hold(byte[] bytes, int offset, int count) {
    if (heldCount + count > held.length) {
      held = Arrays.copyOf(held, 2 * heldCount + count);
    }
    System.arraycopy(bytes, offset, held, heldCount, count);
    heldCount += count;
    barrier.output = this;
  }

  @Override
  public void print(String text) throws IOException {
    if (barrier.kind.printsLikeResponse()) {
      write(String.valueOf(text).getBytes(barrier.server.getCharacterEncoding()));
    } else {
      super.print(text);
    }
  }

  @Override
  public void flush() throws IOException {
    if (barrier.admitFlush()) {
      barrier.send(server::flush);
    }
  }

  @Override
  public void close() throws IOException {
    if (barrier.admitClose()) {
      server.close();
    }
  }

  @Override
  public boolean isReady() {
    return server.isReady();
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    blocks = false;
    server.setWriteListener(barrier.owner.relay(Objects.requireNonNull(listener, "listener")));
  }

  @Override
  public void sendHeld() throws IOException {
    int count = heldCount;
    if (count > 0) {
      heldCount = 0;
      server.write(held, 0, count);
    }
  }

  @Override
  public void dropHeld() {
    heldCount = 0;
  }

  @Override
  public boolean blocks() {
    return blocks;
  }

  @Override
  public void closeServer() throws IOException {
    server.close();
  }
}
