package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.servlet.AsyncContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A client can tell from a response whether its connection will take another request. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
class KeepAliveTest {
  @Parameter WebServer.Kind kind;
  @TempDir Path folder;
  private WebServer server;
  private Socket socket;

  @BeforeEach
  void connect() throws Exception {
    Container container = Container.builder().install(new ServletModule()).build();
    server =
        WebServer.start(
            kind,
            folder,
            false,
            (classes, context) -> {
              WebServer.addScopeFilter(context, container);
              WebServer.addServlet(
                  context,
                  "/",
                  true,
                  (q, r) -> {
                    switch (q.getServletPath()) {
                      case "/refuse" -> r.setStatus(401);
                      case "/redirect" -> r.sendRedirect("/");
                      case "/async" -> {
                        AsyncContext async = q.startAsync();
                        async.start(async::complete);
                      }
                      case "/stream" -> q.getInputStream().readNBytes(3);
                      case "/reader" -> q.getReader().readLine();
                      case "/parameter" -> q.getParameter("a");
                      case "/parameters" -> q.getParameterMap();
                      default -> {}
                    }
                  });
            });
    socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
    socket.setSoTimeout(10_000);
  }

  @AfterEach
  void disconnect() throws IOException {
    socket.close();
    server.close();
  }

  /** The head of the response, whose body is empty. */
  private String post(String path, String headers, String body) throws IOException {
    socket
        .getOutputStream()
        .write(
            ("POST " + path + " HTTP/1.1\r\nHost: x\r\n" + headers + "\r\n\r\n" + body)
                .getBytes(UTF_8));
    var head = new StringBuilder();
    for (int next; head.indexOf("\r\n\r\n") < 0 && (next = socket.getInputStream().read()) >= 0; ) {
      head.append((char) next);
    }
    return head.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "/, Content-Length: 3",
    "/refuse, Content-Length: 3",
    "/refuse, Transfer-Encoding: chunked",
    "/redirect, Content-Length: 3",
    "/async, Content-Length: 3",
    "/parameter, Content-Length: 3"
  })
  void anAnswerAheadOfTheBodySaysThatTheConnectionCloses(String path, String framing)
      throws IOException {
    assertThat(post(path, "Content-Type: application/json\r\n" + framing, ""))
        .contains("Connection: close");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/stream", "/reader", "/parameter", "/parameters"})
  void aBodyThatWasReadKeepsTheConnection(String path) throws IOException {
    assertThat(
            post(
                path,
                "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 3",
                "a=b"))
        .doesNotContain("Connection: close");
    assertThat(post("/refuse", "Content-Length: 0", ""))
        .startsWith("HTTP/1.1 401")
        .doesNotContain("Connection: close");
  }
}
