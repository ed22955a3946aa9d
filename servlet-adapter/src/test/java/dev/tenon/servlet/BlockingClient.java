package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.eclipse.jetty.http.HttpTester;

/**
 * One keep-alive connection, which never retries. Under load the JDK client's pool can take a
 * response for stray data and drop it (JDK-8338569).
 */
final class BlockingClient implements AutoCloseable {
  private final int port;
  private Socket socket;
  private HttpTester.Input input;

  BlockingClient(int port) {
    this.port = port;
  }

  HttpTester.Response post(String path) throws IOException {
    if (socket == null) {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(20_000);
      input = HttpTester.from(socket.getInputStream());
    }
    String request = "POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 0\r\n\r\n";
    socket.getOutputStream().write(request.getBytes(UTF_8));
    HttpTester.Response response = HttpTester.parseResponse(input);
    if (response == null || response.isEarlyEOF()) {
      throw new EOFException("The connection ended before a whole response");
    }
    if (input.getBuffer().hasRemaining()) {
      throw new IOException("Stray bytes follow the response");
    }
    if (response.contains("Connection", "close")) {
      close();
    }
    return response;
  }

  @Override
  public void close() throws IOException {
    if (socket != null) {
      socket.close();
      socket = null;
    }
  }
}
