package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Teardown;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A form that does not arrive whole never commits, even if the servlet catches the failure. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
record CutShortFormTest(WebServer.Kind kind) {
  private static final String URL_ENCODED = "application/x-www-form-urlencoded";
  private static final String MULTIPART = "multipart/form-data; boundary=b";
  private static final String PART = "--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n1";
  private static final BlockingQueue<String> OUTCOMES = new LinkedBlockingQueue<>();

  private static WebServer server;

  record Transaction(Teardown teardown) {
    Transaction {
      teardown.onComplete(failure -> OUTCOMES.add(failure == null ? "commit" : "rollback"));
    }
  }

  @SuppressWarnings("serial")
  static final class Careless extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) {
      ScopeFilter.scopeOf(request).get(Transaction.class);
      try {
        var unused =
            switch (request.getPathInfo()) {
              case "/parts" -> request.getParts();
              case "/part" -> request.getPart("a");
              case "/parameter" -> request.getParameter("a");
              case "/values" -> request.getParameterValues("a");
              case "/names" -> request.getParameterNames();
              case "/stream" -> request.getInputStream().readAllBytes();
              case "/reader" -> request.getReader().lines().count();
              default -> request.getParameterMap();
            };
      } catch (Exception swallowed) {
        response.setHeader("Caught", "yes");
      }
    }
  }

  @BeforeParameterizedClassInvocation
  static void start(WebServer.Kind kind, @TempDir Path folder) throws Exception {
    Container container = Container.builder().addScoped(Transaction.class).build();
    server =
        WebServer.start(
            kind,
            folder,
            false,
            (classes, context) -> {
              WebServer.addScopeFilter(context, container);
              var servlet = context.addServlet("careless", new Careless());
              servlet.addMapping("/form/*");
              servlet.setMultipartConfig(new MultipartConfigElement("", 1_000, 1_000, 1_000));
            });
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parts", "part", "parameter", "values", "names", "map"})
  void aMultipartFormThatIsCutShortRollsBack(String call) throws Exception {
    assertRollsBack(call, MULTIPART, "Content-Length: 500\r\n\r\n" + PART);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parameter", "values", "names", "map", "stream", "reader"})
  void aUrlEncodedFormThatIsCutShortRollsBack(String call) throws Exception {
    assertRollsBack(call, URL_ENCODED, "Content-Length: 500\r\n\r\na=1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parameter", "stream", "reader"})
  void aFormWithABrokenChunkRollsBack(String call) throws Exception {
    assertRollsBack(call, URL_ENCODED, "Transfer-Encoding: chunked\r\n\r\n3\r\na=1\r\nzz\r\n");
  }

  @Test
  void aFormWithoutItsLastBoundaryRollsBack() throws Exception {
    assertRollsBack("parts", MULTIPART, whole(PART));
  }

  @Test
  void askingForThePartsOfAnotherKindOfBodyStillCommits() throws Exception {
    assertThat(post("parts", "text/plain", whole("text")))
        .startsWith("HTTP/1.1 200")
        .contains("Caught");
    assertThat(OUTCOMES.poll(20, SECONDS)).isEqualTo("commit");
  }

  @Test
  void aServletMayAnswerAFormThatIsTooLargeInItsOwnWay() throws Exception {
    String form = PART + "x".repeat(2_000) + "\r\n--b--\r\n";

    assertThat(post("parts", MULTIPART, whole(form))).startsWith("HTTP/1.1 200").contains("Caught");
    assertThat(OUTCOMES.poll(20, SECONDS)).isEqualTo("commit");
  }

  private static String whole(String body) {
    return "Content-Length: " + body.length() + "\r\n\r\n" + body;
  }

  private static void assertRollsBack(String call, String type, String rest) throws Exception {
    String reply = post(call, type, rest);

    assertThat(OUTCOMES.poll(20, SECONDS)).isEqualTo("rollback");
    assertThat(reply).doesNotStartWith("HTTP/1.1 2");
  }

  private static String post(String call, String type, String rest) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket
          .getOutputStream()
          .write(
              ("POST /form/"
                      + call
                      + " HTTP/1.1\r\nHost: x\r\nContent-Type: "
                      + type
                      + "\r\n"
                      + rest)
                  .getBytes(UTF_8));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
