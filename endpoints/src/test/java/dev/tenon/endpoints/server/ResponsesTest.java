package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.Status;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results and errors, and when each teardown phase runs. */
class ResponsesTest extends OnEachServer {
  private final BlockingQueue<String> log = new LinkedBlockingQueue<>();

  private final BlockingQueue<CompletableFuture<String>> stages = new LinkedBlockingQueue<>();

  record Transaction(
      Teardown teardown,
      BlockingQueue<String> log,
      @Query Optional<String> commit,
      Response response) {
    Transaction {
      response.header("X-Dependency", "set").cookie(new jakarta.servlet.http.Cookie("sid", "1"));
      teardown.onComplete(
          failure -> {
            log.add(failure == null ? "commit" : "rollback " + failure.getClass().getSimpleName());
            switch (commit.orElse("")) {
              case "conflict" -> throw new HttpException(409, "Conflict");
              case "checked" -> throw new SQLException("SECRET");
              case "mapped" -> throw new FileNotFoundException();
              default -> {}
            }
          });
      teardown.onClose(failure -> log.add("close"));
    }
  }

  record Unwritable(int x) {
    @Override
    public int x() {
      throw new IllegalStateException("SECRET");
    }
  }

  @SuppressWarnings("DoNotCallSuggester")
  @Requires(Transaction.class)
  record Results(BlockingQueue<String> log, BlockingQueue<CompletableFuture<String>> stages) {
    @Get("/json")
    @Status(201)
    Map<String, LocalDate> json(BackgroundTasks later) {
      later.add(scope -> log.add("task"));
      return Map.of("day", LocalDate.of(2026, 1, 31));
    }

    @Get("/void")
    void nothing() {}

    @Get("/text")
    String text() {
      return "<é>";
    }

    @Get("/bytes")
    byte[] bytes(Response response) {
      response.status(202).header("content-type", "image/png");
      return new byte[] {'p'};
    }

    @Get("/refused")
    String refused(Response response) {
      response.status(400);
      return "no";
    }

    @Get("/rawStatus")
    String rawStatus(HttpServletResponse response) {
      response.setStatus(409);
      return "no";
    }

    @Get("/rawBody")
    void rawBody(HttpServletResponse response) throws IOException {
      response.getWriter().write("raw");
    }

    @Get("/hugeHeader")
    void hugeHeader(Response response) {
      response.header("Location", "x".repeat(20_000));
    }

    @Get("/forward")
    void forward(HttpServletRequest request, HttpServletResponse response) throws Exception {
      request.getRequestDispatcher("/api/text").forward(request, response);
    }

    @Get("/empty")
    Optional<String> empty() {
      return Optional.empty();
    }

    @Get("/unwritable")
    Unwritable unwritable() {
      return new Unwritable(1);
    }

    @Get("/teapot")
    void teapot() {
      throw new HttpException(418, List.of("a"), Map.of("X-Why", "tea"));
    }

    @Get("/bug")
    void bug() {
      throw new AssertionError("SECRET");
    }

    @Get("/mapped")
    void mapped(BackgroundTasks later) throws IOException {
      later.add(scope -> log.add("never"));
      throw new FileNotFoundException();
    }

    @Get("/badHandler")
    void badHandler() {
      throw new ArithmeticException();
    }

    @Get("/echo")
    void echo(@Query String v, @Query boolean cookie, Response response) {
      if (cookie) {
        response.cookie(new jakarta.servlet.http.Cookie("v", v));
      } else {
        response.header("X-Echo", v);
      }
    }

    @Get("/done")
    CompletionStage<String> done() {
      return CompletableFuture.completedStage("now");
    }

    @Get("/failedStage")
    CompletionStage<String> failedStage() {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new HttpException(410, "Gone");
          });
    }

    @Get("/later")
    CompletionStage<String> later() {
      var stage = new CompletableFuture<String>();
      stages.add(stage);
      return stage;
    }

    @Get("/input")
    InputStream input() {
      return new ByteArrayInputStream(new byte[] {'i'}) {
        @Override
        public void close() {
          log.add("source closed");
        }
      };
    }

    @Get("/streamed")
    StreamedBody streamed() {
      return out -> {
        log.add("first byte");
        out.write('s');
      };
    }

    @Get("/cut")
    StreamedBody cut() {
      return out -> {
        out.write('s');
        out.flush();
        throw new SQLException();
      };
    }

    @Get("/lines")
    Stream<List<String>> lines() {
      var stage = later().toCompletableFuture();
      return Stream.of(0, 1)
          .map(i -> List.of(i == 0 ? "a\nb" : stage.join()))
          .onClose(() -> log.add("source closed"));
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(
          new Event("a\r\n\nevent: forged\rb", "tick", "1"), new Event(Map.of("n", 2)));
    }

    @Get("/endless")
    Stream<Event> endless() {
      return Stream.generate(() -> new Event("x"));
    }
  }

  private ContainerBuilder application(Endpoints endpoints) {
    return App.with(endpoints.controller(Results.class))
        .addScoped(Transaction.class)
        .addInstance(new Key<BlockingQueue<String>>() {}, log)
        .addInstance(new Key<BlockingQueue<CompletableFuture<String>>>() {}, stages);
  }

  @Override
  ContainerBuilder application() {
    return application(
        new Endpoints()
            .asyncTimeout(Duration.ofSeconds(1))
            .onError(
                IOException.class,
                (e, response) -> {
                  response.status(200);
                  return "fine";
                })
            .onError(
                ArithmeticException.class,
                (e, response) -> {
                  throw new IllegalStateException("SECRET");
                })
            .onError(SQLException.class, (e, response) -> Map.of("db", "down")));
  }

  private void expect(String steps) throws InterruptedException {
    var seen = new ArrayList<String>();
    for (int i = steps.split(", ", -1).length; i > 0; i--) {
      seen.add(log.poll(10, SECONDS));
    }
    assertThat(String.join(", ", seen)).isEqualTo(steps);
    assertThat(log).isEmpty();
  }

  @BeforeEach
  void forget() {
    log.clear();
    stages.clear();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /json        | 201 {'day':'2026-01-31'} | application/json | commit, close, task
      /void        | "204 "                   |                  | commit, close
      /text        | 200 <é>                  | text/plain;charset=utf-8 | commit, close
      /bytes       | 202 p                    | image/png        | commit, close
      /done        | 200 now                  | text/plain;charset=utf-8 | commit, close
      /input       | 200 i                    | application/octet-stream | commit, source closed, close
      /streamed    | 200 s                    | application/octet-stream | commit, first byte, close
      /rawBody     | 200 raw                  |                  | commit, close
      /rawStatus   | 409 no                   | text/plain;charset=utf-8 | rollback FailedStatus, close
      /refused     | 400 no                   | text/plain;charset=utf-8 | rollback FailedStatus, close
      """)
  void eachResultIsSentBetweenItsTeardownPhases(
      String path, String expected, String type, String steps) throws Exception {
    App.Reply reply = app.get(path);
    expect(steps);
    assertThat(reply).hasToString(expected);
    assertThat(reply.header("Content-Type")).isEqualTo(type);
    assertThat(reply.header("X-Dependency") + reply.header("Set-Cookie")).isEqualTo("setsid=1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /empty                 | 404 {'detail':'Not Found'}             | rollback HttpException, close
      /forward               | 500 {'detail':'Internal Server Error'} | rollback IllegalStateException, close
      /hugeHeader            | 400 {'detail':'The response's headers and cookies would be larger than 7000 bytes.'} | rollback HttpException, close
      /teapot                | 418 {'detail':['a']}                   | rollback HttpException, close
      /failedStage           | 410 {'detail':'Gone'}                  | rollback HttpException, close
      /bug                   | 500 {'detail':'Internal Server Error'} | rollback AssertionError, close
      /unwritable            | 500 {'detail':'Internal Server Error'} | rollback DatabindException, close
      /badHandler            | 500 {'detail':'Internal Server Error'} | rollback ArithmeticException, close
      /mapped                | 200 fine                               | rollback FileNotFoundException, close
      /later                 | 503 {'detail':'The request timed out.'} | rollback TimeoutException, close
      /json?commit=conflict  | 409 {'detail':'Conflict'}              | commit, close
      /bug?commit=conflict   | 409 {'detail':'Conflict'}              | rollback AssertionError, close
      /json?commit=checked   | 500 {'db':'down'}                      | commit, close
      /json?commit=mapped    | 500 {'detail':'Internal Server Error'} | commit, close
      /bug?commit=mapped     | 500 {'detail':'Internal Server Error'} | rollback AssertionError, close
      /input?commit=conflict | 409 {'detail':'Conflict'}              | commit, source closed, close
      """)
  void eachErrorRollsBackAndDropsTheHeaders(String path, String expected, String steps)
      throws Exception {
    App.Reply reply = app.get(path);
    expect(steps);
    assertThat(reply).hasToString(expected);
    assertThat(reply.header("Set-Cookie")).isNull();
    assertThat(reply.header("X-Why")).isEqualTo(path.equals("/teapot") ? "tea" : null);
  }

  @Test
  void aStageIsAnsweredWhenItCompletes() throws Exception {
    var reply = new FutureTask<>(() -> app.get("/later"));
    new Thread(reply).start();
    CompletableFuture<String> stage = stages.take();
    while (stage.getNumberOfDependents() == 0) {
      Thread.onSpinWait();
    }
    assertThat(log).isEmpty();
    stage.complete("late");
    assertThat(reply.get()).hasToString("200 late");
    expect("commit, close");
  }

  @Test
  void jsonLinesStreamBetweenTheTwoPhases() throws Exception {
    Iterator<String> lines = app.lines("/lines");
    assertThat(lines.next()).isEqualTo("[\"a\\nb\"]");
    expect("commit");
    stages.take().complete("c");
    assertThat(lines.next()).isEqualTo("[\"c\"]");
    expect("source closed, close");
  }

  @Test
  void aStreamThatFailsIsAborted() throws Exception {
    assertThatThrownBy(() -> app.get("/cut")).hasCauseInstanceOf(IOException.class);
    expect("commit, close");
  }

  @Test
  void lineBreaksCannotForgeAnEvent() throws Exception {
    App.Reply events = app.get("/events");
    assertThat(events.header("Content-Type")).startsWith("text/event-stream");
    assertThat(events)
        .hasToString(
            "200 event: tick\nid: 1\ndata: a\ndata: \ndata: event: forged\ndata: b\n\ndata: {'n':2}\n\n");
    expect("commit, close");
    assertThatThrownBy(() -> new Event("", "a\nb", null))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void lineBreaksCannotForgeAHeader() throws Exception {
    for (String cookie : List.of("true", "false")) {
      App.Reply echo = app.get("/echo?v=a%0D%0AX-Forged:1&cookie=" + cookie);
      assertThat(echo.status() + " " + echo.header("X-Forged")).isEqualTo("400 null");
      expect("rollback HttpException, close");
    }
  }

  @Test
  void anEndlessStreamIsNotStartedForHead() throws Exception {
    assertThat(app.call("HEAD", "/endless").status()).isEqualTo(200);
    expect("commit, close");
  }

  @Test
  void anEndlessStreamEndsWithItsClient() throws Exception {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), app.port())) {
      socket
          .getOutputStream()
          .write("GET /shop/api/endless HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));
      assertThat(socket.getInputStream().read()).isEqualTo('H');
    }
    expect("commit, close");
  }

  @Test
  void handlersCanReplaceEveryErrorBody() throws Exception {
    try (App custom =
        App.start(
            kind,
            application(
                new Endpoints()
                    .onError(HttpException.class, (e, response) -> "http " + e.status())
                    .onError(
                        InvalidRequestException.class,
                        (e, response) -> {
                          response.status(400);
                          return e.problems().size();
                        })
                    .onError(Throwable.class, (e, response) -> "other")))) {
      assertThat(
              List.of(
                  custom.get("/nowhere"),
                  custom.get("/teapot"),
                  custom.get("/echo"),
                  custom.get("/bug")))
          .hasToString("[404 http 404, 418 http 418, 400 2, 500 other]");
    }
  }
}
