package dev.tenon.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ActivationListener;
import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.jetty.TenonServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** The manual's recipe for a request ID, with Logback. */
class LoggingContextTest {
  private static ActivationListener.Hook requestId(Scope unused) {
    String id =
        Objects.requireNonNullElseGet(MDC.get("request"), () -> UUID.randomUUID().toString());
    return () -> {
      String outer = MDC.get("request");
      MDC.put("request", id);
      return () -> {
        if (outer == null) {
          MDC.remove("request");
        } else {
          MDC.put("request", outer);
        }
      };
    };
  }

  @Test
  void oneIdReachesAllOfARequestsWorkAndNoOtherRequest() throws Exception {
    BlockingQueue<String> ids = new LinkedBlockingQueue<>();
    Set<String> seen = new HashSet<>();
    try (TenonServer server =
        Shop.start(
            Container.builder().onActivation(LoggingContextTest::requestId),
            place -> ids.add(String.valueOf(MDC.get("request"))))) {
      for (int round = 0; round < 10; round++) {
        Shop.get(server, "/later");
        expectOneNewId(ids, 4, seen);
        Shop.get(server, "/events");
        expectOneNewId(ids, 1, seen);
      }
      WebSocket socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(
                  URI.create("ws://" + server.uri().getAuthority() + "/socket"),
                  new WebSocket.Listener() {})
              .join();
      socket.sendText("first", true).join().sendText("second", true).join();
      expectOneNewId(ids, 2, seen);
      socket.abort();
    }
  }

  private static void expectOneNewId(BlockingQueue<String> ids, int places, Set<String> seen)
      throws InterruptedException {
    Set<String> distinct = new HashSet<>();
    for (int i = 0; i < places; i++) {
      distinct.add(ids.take());
    }
    assertThat(distinct).hasSize(1).doesNotContain("null").allMatch(seen::add);
  }
}
