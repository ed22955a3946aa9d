package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases that the generated sequences do not reach, or whose exact answer is worth pinning. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
record HeldResponseTest(WebServer.Kind kind) {
  private static volatile WebServer.Handler first;
  private static volatile WebServer.Handler second;
  private static Twins twins;

  @BeforeParameterizedClassInvocation
  static void start(WebServer.Kind kind, @TempDir Path folder) throws Exception {
    twins =
        Twins.start(
            kind,
            folder,
            false,
            context -> {
              WebServer.addServlet(context, "/first", true, (q, r) -> first.handle(q, r));
              WebServer.addServlet(context, "/second", true, (q, r) -> second.handle(q, r));
            });
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    twins.close();
  }

  private static String answer(int status, WebServer.Handler handler) throws Exception {
    first = handler;
    return twins.assertAgree("/first", "", status).body();
  }

  @Test
  void aSmallBodyArrivesWhole() throws Exception {
    assertThat(answer(200, (q, r) -> r.getWriter().write("Hello"))).isEqualTo("Hello");
  }

  @Test
  void aTasksRedirectStillEndsTheResponseOnceTheDispatchHasReturned() throws Exception {
    first =
        (q, r) -> {
          AsyncContext context = q.startAsync();
          var dispatchEnd = DispatchEndValve.endOf(q);
          var redirected = new CompletableFuture<Void>();
          context.start(
              () -> {
                try {
                  r.sendRedirect("/elsewhere");
                  redirected.complete(null);
                  dispatchEnd.join();
                  r.getWriter().write("late");
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
                context.complete();
              });
          redirected.get(20, SECONDS);
        };
    Reply reply = Reply.fetch(twins.filtered().port(), "GET", "/first", false, "");
    assertThat(twins.committed()).isTrue();
    assertThat(reply.status()).isEqualTo(302);
    assertThat(reply.body()).isEmpty();
  }

  @Test
  void anIncludedServletCannotCutThePageShort() throws Exception {
    second =
        (q, r) -> {
          r.setContentLength(6);
          r.sendRedirect("/elsewhere");
          r.getOutputStream().print("middle");
        };
    assertThat(
            answer(
                200,
                (q, r) -> {
                  q.getRequestDispatcher("/second").include(q, r);
                  r.getOutputStream().print(" end");
                }))
        .isEqualTo("middle end");
  }

  @Test
  void aForwardInsideAnIncludeKeepsItsLastByte() throws Exception {
    second =
        (q, r) -> {
          if (q.getDispatcherType() == DispatcherType.INCLUDE) {
            q.getRequestDispatcher("/second").forward(q, r);
          } else {
            r.getWriter().write("hello");
          }
        };
    first =
        (q, r) -> {
          r.setContentLength(5);
          q.getRequestDispatcher("/second").include(q, r);
        };
    assertThat(twins.assertAgree("GET", "/first", false, "", 200).body()).isEqualTo("hello");
  }

  @Test
  void anIncludeInASecondAsyncCycleIsStillAnInclude() throws Exception {
    second = (q, r) -> r.sendError(403);
    assertThat(
            answer(
                200,
                (q, r) -> {
                  int round = q.getAttribute("round") instanceof Integer done ? done + 1 : 0;
                  q.setAttribute("round", round);
                  if (round < 2) {
                    q.startAsync().dispatch("/first");
                  } else {
                    q.getRequestDispatcher("/second").include(q, r);
                    r.getOutputStream().print("page");
                  }
                }))
        .isEqualTo("page");
  }

  @Test
  void aPageCanBeginWithAnIncludedFile() throws Exception {
    first =
        (q, r) -> {
          q.getRequestDispatcher("/files/small.txt").include(q, r);
          r.getOutputStream().print(" end");
        };
    assertThat(twins.assertAgree("GET", "/first", false, "", 200).body())
        .isEqualTo("a small file end");
  }

  @Test
  void aBodyOfTheDeclaredLengthCommitsAndEndsTheResponse() throws Exception {
    assertThat(
            answer(
                200,
                (q, r) -> {
                  r.setContentLength(5);
                  r.getOutputStream().print("hello");
                  r.flushBuffer();
                  if (!r.isCommitted()) {
                    r.sendError(404);
                  }
                  r.setContentLength(10);
                  var refusedByABareServer =
                      catchThrowable(() -> r.getOutputStream().print("world"));
                }))
        .isEqualTo("hello");
  }

  @Test
  void earlyHintsDecideNothing() throws Exception {
    answer(
        404,
        (q, r) -> {
          r.sendError(103);
          r.setStatus(404);
        });
  }

  @Test
  void anErrorThatMeansSuccessWaitsForTheCommit() throws Exception {
    answer(304, (q, r) -> r.sendError(304));
  }

  @Test
  void aDeclaredBodyThatIsNeverWrittenCommitsNothing() throws Exception {
    first = (q, r) -> r.setContentLength(9);
    assertThat(Reply.fetch(twins.filtered().port(), "GET", "/first", false, "").status())
        .isEqualTo(500);
    assertThat(twins.committed()).isFalse();
  }

  @Test
  void aKeptContextCompletesALaterCycle() throws Exception {
    second =
        (q, r) -> {
          q.startAsync();
          r.getWriter().write("done");
          ((AsyncContext) q.getAttribute("kept")).complete();
        };
    assertThat(
            answer(
                200,
                (q, r) -> {
                  AsyncContext context = q.startAsync();
                  q.setAttribute("kept", context);
                  context.dispatch("/second");
                }))
        .isEqualTo("done");
  }

  @Test
  void aDispatchFromAForwardReturnsToTheFirstServlet() throws Exception {
    second = (q, r) -> q.startAsync().dispatch();
    assertThat(
            answer(
                200,
                (q, r) -> {
                  if (q.getDispatcherType() == DispatcherType.REQUEST) {
                    q.getRequestDispatcher("/second").forward(q, r);
                  } else {
                    r.getWriter().write(q.getRequestURI());
                  }
                }))
        .isEqualTo("/first");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aStreamWhoseTimeOutNobodyAnswersIsCutOff(int listeners) throws Exception {
    first =
        (q, r) -> {
          AsyncContext context = q.startAsync();
          context.setTimeout(Exits.TIMEOUT_MILLIS);
          for (int i = 0; i < listeners; i++) {
            Exits.onTimeout(context, unanswered -> {});
          }
          r.getWriter().write("first half");
          r.flushBuffer();
        };
    Reply reply = Reply.fetch(twins.filtered().port(), "GET", "/first", false, "");
    assertThat(reply.whole()).as("%s", reply).isFalse();
    assertThat(twins.committed()).isFalse();
  }

  @Test
  void theLastListenerCanStillEndAStreamThatTimedOut() throws Exception {
    first =
        (q, r) -> {
          AsyncContext context = q.startAsync();
          context.setTimeout(Exits.TIMEOUT_MILLIS);
          Exits.onTimeout(context, unanswered -> {});
          Exits.onTimeout(context, AsyncContext::complete);
          r.getWriter().write("all");
          r.flushBuffer();
        };
    Reply reply = Reply.fetch(twins.filtered().port(), "GET", "/first", false, "");
    assertThat(twins.committed()).isFalse();
    assertThat(reply).isEqualTo(Reply.fetch(twins.bare().port(), "GET", "/first", false, ""));
  }

  @Test
  void aStreamThatCommittedEarlyTimesOutAsItDoesBare() throws Exception {
    first =
        (q, r) -> {
          q.startAsync().setTimeout(Exits.TIMEOUT_MILLIS);
          if (q.getLocalPort() == twins.filtered().port()) {
            ScopeFilter.complete(q);
          }
          r.flushBuffer();
        };
    Reply reply = Reply.fetch(twins.filtered().port(), "GET", "/first", false, "");
    assertThat(twins.committed()).isTrue();
    assertThat(reply).isEqualTo(Reply.fetch(twins.bare().port(), "GET", "/first", false, ""));
  }

  @Test
  void aNoContentWithALengthIsSentWhole() throws Exception {
    first =
        (q, r) -> {
          r.setContentLength(5);
          r.getWriter().write("abc");
          r.setStatus(204);
        };
    assertThat(Reply.fetch(twins.filtered().port(), "GET", "/first", false, "").isSuccess())
        .isTrue();
    assertThat(twins.committed()).isTrue();
  }

  @Test
  void theServersOwnFilesArriveAsWithoutTheFilter() throws Exception {
    for (String file : List.of("/files/small.txt", "/files/big.txt")) {
      twins.assertAgree(file, "", 200);
      twins.assertAgree(file, "If-Modified-Since: Fri, 01 Jan 2100 00:00:00 GMT\r\n", 304);
      for (boolean close : List.of(false, true)) {
        assertThat(twins.assertAgree("GET", file, close, "Range: bytes=2-6\r\n", 206).body())
            .hasSize(5);
        // Behind any wrapper, Jetty sends this status without its error page.
        Reply beyond =
            Reply.fetch(twins.filtered().port(), "GET", file, close, "Range: bytes=900000-\r\n");
        assertThat(beyond.whole() && beyond.status() == 416).as("%s", beyond).isTrue();
        assertThat(beyond.headers().get("content-range")).startsWith("bytes */");
        assertThat(twins.committed()).isFalse();
      }
    }
    twins.assertAgree("/files/none.txt", "", 404);
  }

  @Test
  void http2GetsTheSameGuarantees() throws Exception {
    HttpClient client = HttpClient.newHttpClient();
    for (Exits.Exit exit : Exits.asynchronous()) {
      if (exit.outcome().equals("success")
          && exit.name().matches("async-(?!completed|odd).*|nonBlocking")) {
        first = exit.handler();
        String bare = overHttp2(client, twins.bare(), "");
        assertThat(bare).as(exit.name()).startsWith("HTTP_2 " + exit.status());
        assertThat(overHttp2(client, twins.filtered(), "")).as(exit.name()).isEqualTo(bare);
        assertThat(twins.committed()).isTrue();
        assertThat(overHttp2(client, twins.filtered(), "?failCommit"))
            .as(exit.name())
            .matches("(?s)aborted|HTTP_2 500.*");
        twins.committed();
      }
    }
  }

  private static String overHttp2(HttpClient client, WebServer server, String query)
      throws Exception {
    // The upgrade is made on a request of its own, so that the one compared is HTTP/2 throughout.
    client.send(
        HttpRequest.newBuilder(server.request(Reply.NEXT).uri()).build(),
        HttpResponse.BodyHandlers.discarding());
    try {
      var response =
          client.send(
              HttpRequest.newBuilder(server.request("/first" + query).uri()).build(),
              HttpResponse.BodyHandlers.ofString());
      return response.version()
          + " "
          + response.statusCode()
          + response.headers().allValues("Location")
          + response.body();
    } catch (IOException reset) {
      return "aborted";
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailedReadThatIsSwallowedFailsTheRequest(boolean reader) throws Exception {
    first =
        (q, r) -> {
          var swallowed =
              catchThrowable(
                  reader ? () -> q.getReader().skip(100) : () -> q.getInputStream().readAllBytes());
        };
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), twins.filtered().port())) {
      socket
          .getOutputStream()
          .write(
              "PUT /first HTTP/1.1\r\nHost: x\r\nContent-Length: 100\r\n\r\nabc".getBytes(UTF_8));
      socket.shutdownOutput();
      assertThat(twins.committed()).isFalse();
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .doesNotStartWith("HTTP/1.1 2");
    }
  }

  @Test
  void aWriterThatFailsUnnoticedFailsTheRequest() throws Exception {
    first =
        (q, r) -> {
          // More than the sockets' buffers hold.
          for (int i = 0; i < 500; i++) {
            r.getWriter().write(Exits.BIG);
          }
        };
    twins.filtered().walkAway("/first");
    assertThat(twins.committed()).isFalse();
  }

  @Test
  void theWriterCopiesNoText() throws Exception {
    String megabyte = "é".repeat(500_000);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    var allocated = new LinkedBlockingQueue<Long>();
    first =
        (q, r) -> {
          r.setContentType("text/plain;charset=UTF-8");
          r.setContentLength(1_000_000);
          long before = threads.getCurrentThreadAllocatedBytes();
          r.getWriter().write(megabyte);
          allocated.add(threads.getCurrentThreadAllocatedBytes() - before);
        };
    long[] least = {Long.MAX_VALUE, Long.MAX_VALUE};
    for (int i = 0; i < 10; i++) {
      WebServer server = i % 2 == 0 ? twins.bare() : twins.filtered();
      assertThat(Reply.fetch(server.port(), "GET", "/first", true, "").isSuccess()).isTrue();
      least[i % 2] = Math.min(least[i % 2], allocated.take());
      assertThat(i % 2 == 0 || twins.committed()).isTrue();
    }
    System.out.printf("writer %s: %d bytes bare, %d filtered%n", kind, least[0], least[1]);
    assertThat(least[1] - least[0]).isLessThan(200_000);
  }
}
