package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketRoute;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChildScopeRequestTest extends OnEachServer {
  record Caller(@Bearer String token, @Header("X-Tenant") String tenant, Response response) {
    Caller {
      response.setHeader("X-Seen", token.repeat(100));
    }
  }

  record Note(@Body String text) {}

  static final class Routes {
    @Get("/nested")
    String nested(Scope scope) {
      return scope
          .inChild(child -> child.inChild(grandchild -> grandchild.get(Caller.class)))
          .tenant();
    }

    @SocketRoute("/socket")
    String message(@Body String unused, Scope scope, Response response) {
      response.header("X-Large", "x".repeat(4_000));
      return scope.inChild(child -> child.get(Note.class)).text();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .addScoped(Caller.class)
        .addScoped(Note.class);
  }

  @Test
  void aGrandchildReadsTheRequestAndSetsItsHeaders() throws Exception {
    App.Reply reply = app.get("/nested", "Authorization", "Bearer t", "X-Tenant", "acme");
    assertThat(reply).hasToString("200 acme");
    assertThat(reply.header("X-Seen")).isEqualTo("t".repeat(100));
  }

  @Test
  void aChildsMissingValuesAreTheClientsError() throws Exception {
    assertThat(app.get("/nested").status()).isEqualTo(401);
    assertThat(app.get("/nested", "Authorization", "Bearer t").problems())
        .containsExactly("missing header.x-tenant");
  }

  @Test
  void aChildOfAMessageSeesThatMessage() throws Exception {
    try (var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(List.of(client.ask("a"), client.ask("b"), client.ask("c")))
          .containsExactly("a", "b", "c");
    }
  }
}
