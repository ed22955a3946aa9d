package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.Container;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The adapter's contract, over real HTTP, on each server, with and without error pages. */
@ParameterizedClass
@CsvSource({"JETTY,true", "JETTY,false", "JETTY_EE11,true", "TOMCAT,true", "TOMCAT,false"})
record RequestOutcomeTest(WebServer.Kind kind, boolean errorPages) {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final BlockingQueue<Probe> MADE = new LinkedBlockingQueue<>();
  private static final List<String> FAULTS = new CopyOnWriteArrayList<>();
  private static volatile WebServer.Handler custom;
  private static Container container;
  private static WebServer server;

  @BeforeParameterizedClassInvocation
  static void start(WebServer.Kind kind, boolean errorPages, @TempDir Path folder)
      throws Exception {
    container = Probe.app(MADE).build();
    server =
        WebServer.start(
            kind,
            folder,
            errorPages,
            (classes, context) -> {
              WebServer.addFilter(
                  context,
                  (q, r, chain) -> {
                    if (catchThrowable(container::currentScope) == null) {
                      FAULTS.add("a pooled thread kept a scope");
                    }
                    chain.doFilter(q, r);
                  },
                  true,
                  EnumSet.of(DispatcherType.REQUEST));
              WebServer.addScopeFilter(context, container);
              for (var exit : Exits.blocking()) {
                serve(context, "/sync/" + exit.name(), false, exit.handler());
              }
              for (var exit : all()) {
                serve(context, "/exit/" + exit.name(), true, exit.handler());
              }
              serve(context, "/target", true, (q, r) -> r.getWriter().write("target"));
              serve(context, "/error", true, (q, r) -> r.getWriter().write("error page"));
              serve(context, "/custom", true, (q, r) -> custom.handle(q, r));
            });
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    server.close();
    container.close();
  }

  private static void serve(
      ServletContext context, String path, boolean async, WebServer.Handler handler) {
    WebServer.addServlet(
        context,
        path,
        async,
        (q, r) -> {
          if (container.currentScope().get(Probe.class)
              != ScopeFilter.scopeOf(q).get(Probe.class)) {
            FAULTS.add("two scopes in " + path);
          }
          handler.handle(q, r);
        });
  }

  private static List<Exits.Exit> all() {
    return Stream.concat(Exits.blocking().stream(), Exits.asynchronous().stream()).toList();
  }

  /** The outcome of the request's scope, which must be its only one. */
  private static String outcome() throws InterruptedException {
    String outcome = MADE.take().outcome();
    assertThat(MADE).as("further scopes").isEmpty();
    assertThat(FAULTS).isEmpty();
    return outcome;
  }

  @TestFactory
  Stream<DynamicTest> everyExit() {
    return Stream.concat(
        Exits.blocking().stream().flatMap(exit -> cases("/sync/", exit)),
        all().stream().flatMap(exit -> cases("/exit/", exit)));
  }

  private Stream<DynamicTest> cases(String prefix, Exits.Exit exit) {
    return Stream.of("", "?failCommit")
        .map(query -> prefix + exit.name() + query)
        .map(
            path ->
                DynamicTest.dynamicTest(
                    path,
                    () -> {
                      MADE.clear();
                      boolean broken = path.contains("?");
                      int status = Exits.ABORTED;
                      String body = null;
                      try {
                        HttpResponse<String> response =
                            CLIENT
                                .sendAsync(
                                    server.request(path), HttpResponse.BodyHandlers.ofString())
                                .get(5, SECONDS);
                        status = response.statusCode();
                        body = response.body();
                      } catch (ExecutionException aborted) {
                        assertThat(aborted).as(path).hasCauseInstanceOf(IOException.class);
                      }
                      String outcome = outcome();
                      // After sendError, a server may keep that error status.
                      boolean keptError = path.contains("sendError") && status == exit.status();
                      assertThat(status)
                          .as("%s %s", this, path)
                          .isEqualTo(broken && !keptError ? exit.brokenStatus() : exit.status());
                      assertThat(outcome).as("%s %s", this, path).isEqualTo(exit.outcome());
                      if (errorPages && (status == 404 || status == 500)) {
                        assertThat(body).as("%s %s", this, path).isEqualTo("error page");
                      } else if (!broken && exit.body() != null) {
                        assertThat(body).as("%s %s", this, path).isEqualTo(exit.body());
                      }
                    }));
  }

  @Test
  void anErrorThatTheServerSendsBeforeItsTaskEndsIsTheCauseOfTheRollback() throws Exception {
    assumeTrue(kind != WebServer.Kind.TOMCAT, "Tomcat waits for complete()");
    var over = new CompletableFuture<Void>();
    custom =
        (q, r) -> {
          q.startAsync()
              .start(
                  () -> {
                    assertThatCode(() -> r.sendError(404)).doesNotThrowAnyException();
                    over.join();
                  });
          // Jetty acts on the error if it finds it as the dispatch returns.
          while (!r.isCommitted()) {
            Thread.onSpinWait();
          }
        };
    try (var client = new BlockingClient(server.port())) {
      assertThat(client.post("/custom").getStatus()).isEqualTo(404);
      assertThat(outcome()).isEqualTo("FailedStatus");
    } finally {
      over.complete(null);
    }
  }

  @Test
  void aHeadResponseWaitsForTheCommitAndKeepsItsLength() throws Exception {
    var whole =
        CLIENT.send(server.request("HEAD", "/exit/big"), HttpResponse.BodyHandlers.discarding());
    assertThat(whole.headers().firstValueAsLong("Content-Length")).hasValue(Exits.BIG.length());
    assertThat(outcome()).isEqualTo("success");
    assertThat(
            CLIENT
                .send(
                    server.request("HEAD", "/exit/big?failCommit"),
                    HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(500);
    assertThat(outcome()).isEqualTo("success");
  }

  @Test
  void theServersOwnFilesAreServedThroughTheFilter() throws Exception {
    var response =
        CLIENT.send(server.request("GET", "/files/big.txt"), HttpResponse.BodyHandlers.ofString());
    assertThat(response.body()).isEqualTo(Exits.BIG);
    assertThat(response.headers().firstValueAsLong("Content-Length")).hasValue(Exits.BIG.length());
  }

  @ParameterizedTest
  @ValueSource(strings = {"flushed", "big"})
  void anAbortShowsOnAConnectionThatIsToBeClosed(String exit) throws Exception {
    for (String query : List.of("", "?failCommit")) {
      try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
        socket
            .getOutputStream()
            .write(
                ("GET /exit/" + exit + query + " HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n")
                    .getBytes(UTF_8));
        String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
        assertThat(reply).containsOnlyOnce("chunked");
        assertThat(reply.endsWith("\r\n0\r\n\r\n")).isEqualTo(query.isEmpty());
        assertThat(outcome()).isEqualTo("success");
      }
    }
  }

  @Test
  void aFilterCanStillWriteWhatItCapturedFromAForward() throws Exception {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        kind != WebServer.Kind.TOMCAT, "Tomcat itself shuts the response after a forward");
    custom =
        (q, r) -> {
          var captured = new StringWriter();
          q.getRequestDispatcher("/target")
              .forward(
                  q,
                  new HttpServletResponseWrapper(r) {
                    @Override
                    public PrintWriter getWriter() {
                      return new PrintWriter(captured);
                    }

                    @Override
                    public ServletOutputStream getOutputStream() {
                      throw new IllegalStateException();
                    }
                  });
          r.getWriter().write("<" + captured + ">");
        };
    assertThat(
            CLIENT.send(server.request("/custom"), HttpResponse.BodyHandlers.ofString()).body()
                + outcome())
        .isEqualTo("<target>success");
  }

  @Test
  void theRedirectsOfServlet61WaitToo() throws Exception {
    custom =
        (q, r) ->
            HttpServletResponse.class
                .getMethod("sendRedirect", String.class, int.class)
                .invoke(r, "/next", 303);
    var sent = CLIENT.send(server.request("/custom"), HttpResponse.BodyHandlers.discarding());
    assertThat(sent.statusCode() + sent.headers().firstValue("Location").orElseThrow() + outcome())
        .isEqualTo("303/nextsuccess");
    assertThat(
            CLIENT
                    .send(
                        server.request("/custom?failCommit"),
                        HttpResponse.BodyHandlers.discarding())
                    .statusCode()
                + outcome())
        .isEqualTo("500success");
  }

  @Test
  void aBodyStreamsAndKeepsItsResourcesToTheLastByte() throws Exception {
    var firstRead = new CountDownLatch(1);
    custom =
        (q, r) -> {
          r.getWriter().println("first");
          r.getWriter().flush();
          firstRead.await();
          r.getWriter().println("closes: " + ScopeFilter.scopeOf(q).get(Probe.class).closes);
        };
    Iterator<String> lines =
        CLIENT
            .send(server.request("/custom"), HttpResponse.BodyHandlers.ofLines())
            .body()
            .iterator();
    assertThat(lines.next()).isEqualTo("first");
    firstRead.countDown();
    assertThat(lines.next()).isEqualTo("closes: 0");
    assertThat(outcome()).isEqualTo("success");
  }

  @Test
  void theScopeIsCurrentInAsyncStart() throws Exception {
    custom =
        (q, r) -> {
          AsyncContext context = q.startAsync();
          context.start(
              () -> {
                r.setStatus(container.currentScope() == ScopeFilter.scopeOf(q) ? 201 : 202);
                context.complete();
              });
        };
    assertThat(
            CLIENT
                    .send(server.request("/custom"), HttpResponse.BodyHandlers.discarding())
                    .statusCode()
                + outcome())
        .isEqualTo("201success");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientThatGoesAwayFailsTheRequest(boolean async) throws Exception {
    custom =
        (q, r) -> {
          if (async && q.getDispatcherType() == DispatcherType.REQUEST) {
            q.startAsync().dispatch();
            return;
          }
          for (int i = 0; i < 10_000; i++) {
            r.getOutputStream().print(Exits.BIG);
          }
        };
    server.walkAway("/custom");
    assertThat(outcome()).endsWith("Exception");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientThatLeavesAnAsyncWorkerFailsTheRequest(boolean completes) throws Exception {
    custom =
        (q, r) -> {
          AsyncContext context = q.startAsync();
          context.setTimeout(1_000);
          new Thread(
                  () -> {
                    try {
                      for (int i = 0; i < 10_000; i++) {
                        r.getOutputStream().print(Exits.BIG);
                      }
                    } catch (IOException gone) {
                      if (completes) {
                        context.complete();
                      }
                    }
                  })
              .start();
        };
    server.walkAway("/custom");
    assertThat(outcome()).endsWith("Exception");
  }
}
