package dev.tenon.servlet;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;

/** The server's input stream, with its listener behind an {@link IoRelay}. */
final class RelayedInput extends ServletInputStream {
  final ServletInputStream server;
  private final Exchange exchange;

  RelayedInput(ServletInputStream server, Exchange exchange) {
    this.server = server;
    this.exchange = exchange;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    server.setReadListener(IoRelay.around(listener, exchange));
  }

  @Override
  public int read() throws IOException {
    return server.read();
  }

  @Override
  public int read(byte[] bytes, int offset, int count) throws IOException {
    return server.read(bytes, offset, count);
  }

  @Override
  public int readLine(byte[] bytes, int offset, int count) throws IOException {
    return server.readLine(bytes, offset, count);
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
    server.close();
  }
}
