package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An error page cannot turn a failed commit into a success. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
record ErrorPageTest(WebServer.Kind kind) {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private static WebServer server;

  @BeforeParameterizedClassInvocation
  static void start(WebServer.Kind kind, @TempDir Path folder) throws Exception {
    Container container = Probe.app(new LinkedBlockingQueue<>()).build();
    server =
        WebServer.start(
            kind,
            folder,
            true,
            (classes, context) -> {
              WebServer.addScopeFilter(context, container);
              WebServer.Handler work = (q, r) -> ScopeFilter.scopeOf(q).get(Probe.class);
              WebServer.addServlet(context, "/plain", true, work);
              WebServer.addServlet(context, "/blocking", false, work);
              WebServer.addServlet(
                  context,
                  "/early",
                  true,
                  (q, r) -> {
                    work.handle(q, r);
                    ScopeFilter.complete(q);
                  });
              WebServer.addServlet(
                  context,
                  "/async",
                  true,
                  (q, r) -> {
                    work.handle(q, r);
                    AsyncContext async = q.startAsync();
                    async.start(async::complete);
                  });
              WebServer.addServlet(
                  context,
                  "/throws",
                  true,
                  (q, r) -> {
                    throw new IllegalStateException("sign in first");
                  });
              WebServer.addServlet(context, "/error", true, ErrorPageTest::page);
            });
  }

  private static void page(HttpServletRequest request, HttpServletResponse response)
      throws Exception {
    HttpServletResponse injected = ScopeFilter.scopeOf(request).get(HttpServletResponse.class);
    switch (request.getHeader("Page")) {
      case "ok" -> response.setStatus(200);
      case "reset" -> response.reset();
      case "flush" -> {
        response.setStatus(200);
        response.flushBuffer();
      }
      case "redirect" -> response.sendRedirect("/home");
      case "redirect61" ->
          HttpServletResponse.class
              .getMethod("sendRedirect", String.class, int.class)
              .invoke(response, "/home", 303);
      case "injected" -> injected.setStatus(200);
      case "injectedRedirect" -> injected.sendRedirect("/home");
      default -> response.setStatus(503);
    }
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ok", "reset", "flush", "redirect", "redirect61", "injected", "injectedRedirect"})
  void aFailedCommitStaysA500(String page) throws Exception {
    for (String path : List.of("/plain", "/blocking", "/early", "/async")) {
      assertThat(status(path + "?failCommit", page)).as(path).isEqualTo(500);
    }
  }

  @Test
  void thePageMayChooseAnotherErrorStatus() throws Exception {
    assertThat(status("/plain?failCommit", "unavailable")).isEqualTo(503);
  }

  @Test
  void thePageForAServletsOwnExceptionMayStillRedirect() throws Exception {
    assertThat(status("/throws", "redirect")).isEqualTo(302);
  }

  private static int status(String path, String page) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(server.request(path), (name, value) -> true)
            .header("Page", page)
            .build();
    return CLIENT.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }
}
