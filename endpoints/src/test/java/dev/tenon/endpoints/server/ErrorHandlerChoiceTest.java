package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.internal.support.ErrorRenderer;
import jakarta.servlet.http.Cookie;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which handler answers an exception that has causes. */
class ErrorHandlerChoiceTest extends OnEachServer {
  static final class OrderFailed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OrderFailed(Throwable cause) {
      super(cause);
    }
  }

  private static Exception failure(String name) {
    var duplicate = new SQLIntegrityConstraintViolationException();
    return switch (name) {
      case "wrapped" -> new IllegalStateException(new RuntimeException(duplicate));
      case "checked" -> new Exception(new SQLException());
      case "narrower" -> new SQLException(duplicate);
      case "wider" -> new SQLIntegrityConstraintViolationException(new SQLException());
      case "unrelated" -> new OrderFailed(duplicate);
      case "deliberate" -> (Exception) new HttpException(404, "Gone").initCause(duplicate);
      default -> new IllegalStateException(new Exception());
    };
  }

  @SuppressWarnings("DoNotCallSuggester") // Routes call them.
  record Routes() {
    @Get("/thrown")
    void thrown(@Query String name) throws Exception {
      throw failure(name);
    }

    @Get("/commit")
    void commit(@Query String name, Teardown teardown) {
      teardown.onComplete(
          failure -> {
            throw failure(name);
          });
    }

    @SocketRoute("/socket")
    void socket(@Body String name) throws Exception {
      throw failure(name);
    }
  }

  @Override
  ContainerBuilder application() {
    Endpoints endpoints = new Endpoints().controller(Routes.class);
    for (Class<? extends Exception> type :
        List.of(
            Exception.class,
            RuntimeException.class,
            SQLException.class,
            SQLIntegrityConstraintViolationException.class,
            OrderFailed.class)) {
      endpoints.onError(
          type,
          (error, response) -> {
            response.status(409);
            return type.getSimpleName();
          });
    }
    return App.with(endpoints);
  }

  @ParameterizedTest
  @CsvSource({
    "wrapped,SQLIntegrityConstraintViolationException",
    "checked,SQLException",
    "narrower,SQLIntegrityConstraintViolationException",
    "wider,SQLIntegrityConstraintViolationException",
    "unrelated,OrderFailed",
    "other,RuntimeException"
  })
  void theMostSpecificHandlerAmongTheCausesWins(String name, String handler) throws Exception {
    assertThat(app.get("/thrown?name=" + name)).hasToString("409 " + handler);
    assertThat(app.get("/commit?name=" + name)).hasToString("409 " + handler);
    try (var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(client.ask(name)).isEqualTo(handler);
    }
  }

  @Test
  void anHttpExceptionIsNotAnsweredByItsCause() throws Exception {
    assertThat(app.get("/thrown?name=deliberate")).hasToString("404 {'detail':'Gone'}");
  }

  @Test
  void aHandlersCookieIsKeptInAnErrorOfTheServer() {
    Cookie cookie = new Cookie("session", "");
    cookie.setMaxAge(0);
    cookie.setHttpOnly(true);
    cookie.setSecure(false);
    Endpoints endpoints =
        new Endpoints()
            .onError(
                HttpException.class,
                (error, response) -> {
                  response.cookie(cookie);
                  return null;
                });
    try (Container container = App.with(endpoints).build()) {
      assertThat(container.get(ErrorRenderer.class).render(401, "Who?").headers())
          .containsExactly(Map.entry("Set-Cookie", "session=; HttpOnly; Max-Age=0"));
    }
  }
}
