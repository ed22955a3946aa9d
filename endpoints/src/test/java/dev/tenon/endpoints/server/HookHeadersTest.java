package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketRoute;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the hooks of a request set through {@link Response}. */
class HookHeadersTest extends OnEachServer {
  private final Journal journal = new Journal();

  /** Its hook runs first, and {@link Session}'s then sees the failure. */
  record Conflict(Session session, Teardown teardown) {
    Conflict {
      teardown.onComplete(
          failure -> {
            throw new HttpException(409, "Conflict");
          });
    }
  }

  /** Its hook runs last, after {@link Session}'s has seen a success. */
  record LateConflict(Teardown teardown) {
    LateConflict {
      teardown.onComplete(
          failure -> {
            throw new HttpException(409, "Conflict");
          });
    }
  }

  record Session(Response response, Teardown teardown) {
    Session {
      response.header("X-Early", "1");
      teardown.onComplete(
          failure -> response.cookie(new Cookie("session", failure == null ? "new" : "none")));
      teardown.afterCommit(() -> response.header("X-Stored", "1"));
    }
  }

  record Routes(Journal journal) {
    @Get("/plain")
    String plain(Session session) {
      return "a";
    }

    @Get("/async")
    CompletionStage<String> async(Session session) {
      return CompletableFuture.supplyAsync(
          () -> "a", CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS));
    }

    @Get("/lines")
    Stream<Integer> lines(Session session) {
      return Stream.of(1);
    }

    @Get("/events")
    Stream<Event> events(Session session) {
      return Stream.of(new Event("a"));
    }

    @Get("/thrown")
    @SuppressWarnings("DoNotCallSuggester") // A route calls it.
    void thrown(Session session) {
      throw new HttpException(409, "Conflict");
    }

    @Get("/conflict")
    void conflict(Conflict conflict) {}

    @Get("/late-conflict")
    void lateConflict(LateConflict conflict, Session session) {}

    @Get("/replaced")
    String replaced(Response response, Teardown teardown) {
      response.header("ETag", "old");
      teardown.onComplete(failure -> response.status(201).setHeader("ETag", "new"));
      return "a";
    }

    @Get("/redirect")
    void redirect(Session session, HttpServletResponse response) throws IOException {
      response.sendRedirect("/x");
    }

    @Get("/written")
    void written(Session session, HttpServletResponse response) throws IOException {
      try (var writer = response.getWriter()) {
        writer.write("a");
      }
    }

    @Get("/flushed")
    void flushed(Teardown teardown, Session session, HttpServletResponse response)
        throws IOException {
      teardown.afterCommit(() -> journal.add("stored"));
      response.getWriter().write("a");
      response.flushBuffer();
    }

    @Get("/failed-status")
    void failedStatus(Response response, Teardown teardown) {
      teardown.onComplete(failure -> response.status(409));
    }

    @Get("/too-late")
    Stream<Integer> tooLate(Response response, Teardown teardown) {
      teardown.onComplete(failure -> attempt(() -> response.setHeader("Content-Type", "text/csv")));
      teardown.onClose(failure -> attempt(() -> response.cookie(new Cookie("a", "b"))));
      return Stream.of(1).peek(item -> attempt(() -> response.status(201)));
    }

    private void attempt(Runnable call) {
      try {
        call.run();
        journal.add("accepted");
      } catch (IllegalStateException tooLate) {
        journal.add("refused");
      }
    }

    @SocketRoute("/socket")
    void socket(Session session) {}

    @SocketRoute("/refused")
    void refused(Conflict conflict) {}
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .addInstance(Journal.class, journal)
        .addScoped(Session.class)
        .addScoped(Conflict.class)
        .addScoped(LateConflict.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/plain", "/written", "/async", "/lines", "/events"})
  void aSuccessCarriesEachHeaderOnce(String path) throws Exception {
    App.Reply reply = app.get(path);
    assertThat(reply.status()).isEqualTo(200);
    assertThat(reply.headers().allValues("Set-Cookie")).containsExactly("session=new");
    assertThat(reply.headers().allValues("X-Early")).containsExactly("1");
    assertThat(reply.headers().allValues("X-Stored")).containsExactly("1");
  }

  @ParameterizedTest
  @CsvSource({"/thrown,session=none", "/conflict,session=none", "/late-conflict,"})
  void anErrorCarriesOnlyWhatWasSetAfterTheFailure(String path, String cookie) throws Exception {
    App.Reply reply = app.get(path);
    assertThat(reply.status()).isEqualTo(409);
    assertThat(reply.header("Set-Cookie")).isEqualTo(cookie);
    assertThat(reply.header("X-Early")).isNull();
    assertThat(reply.header("X-Stored")).isNull();
  }

  @Test
  void aHookCanReplaceTheStatusAndAHeader() throws Exception {
    App.Reply reply = app.get("/replaced");
    assertThat(reply).hasToString("201 a");
    assertThat(reply.headers().allValues("ETag")).containsExactly("new");
  }

  @Test
  void aCallThatComesTooLateThrows() throws Exception {
    assertThat(app.get("/too-late")).hasToString("200 1\n");
    journal.expect("refused", "refused", "refused");
  }

  @Test
  void aHandshakeCarriesWhatItsHooksSet() throws Exception {
    try (var client = new RawClient(app, "/socket", RawClient.HANDSHAKE)) {
      assertThat(client.head())
          .contains(" 101", "session=new", "X-Stored: 1")
          .containsOnlyOnce("X-Early");
    }
    try (var client = new RawClient(app, "/refused", RawClient.HANDSHAKE)) {
      assertThat(client.head()).contains(" 409", "session=none").doesNotContain("X-Early");
    }
  }

  @Test
  void aHandlersOwnRedirectCarriesThem() throws Exception {
    App.Reply reply = app.get("/redirect");

    assertThat(reply.status()).isEqualTo(302);
    assertThat(reply.headers().allValues("Set-Cookie")).containsExactly("session=new");
  }

  @Test
  void aHandlerThatFlushesByItselfStillCommits() throws Exception {
    assertThat(app.get("/flushed")).hasToString("200 a");
    journal.expect("stored");
  }

  @Test
  void aHookCannotGiveStoredWorkAFailedStatus() throws Exception {
    assertThat(app.get("/failed-status").status()).isEqualTo(500);
  }
}
