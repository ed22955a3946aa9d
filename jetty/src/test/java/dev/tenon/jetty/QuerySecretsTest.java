package dev.tenon.jetty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.ByteArrayOutputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;

class QuerySecretsTest {
  static class Routes {
    @Get("/broken")
    void broken(@ApiKey(value = "key", in = ApiKey.In.QUERY) String key) {
      throw new IllegalStateException("handler failed");
    }

    @Get("/cut")
    StreamedBody cut() {
      return out -> {
        out.write(new byte[100_000]);
        throw new IllegalStateException("stream failed");
      };
    }

    @SocketRoute("/socket")
    void message(@ApiKey(value = "key", in = ApiKey.In.QUERY) String key) {}

    @SocketRoute("/open")
    void open() {}
  }

  @Test
  void noLogAndNoErrorShowsTheQuery() throws Exception {
    var log = new ByteArrayOutputStream();
    var handler = new StreamHandler(log, new SimpleFormatter());
    Filter failing =
        (request, response, chain) -> {
          throw new IllegalStateException("filter failed");
        };
    Logger.getLogger("").addHandler(handler);
    try (var server =
        TenonServer.of(Container.builder().install(new Endpoints().controller(Routes.class)))
            .port(0)
            .accessLog()
            .jetty(
                (jetty, context, container) ->
                    context.addFilter(failing, "/filtered", EnumSet.of(DispatcherType.REQUEST)))
            .start()) {
      String[] handshake = Wire.handshake("http://" + server.uri().getAuthority());
      for (String query :
          List.of(
              "?key=s3cret", "?key=s3cret&a=%zz", "?key=s3cret&key=s3cret", "?key=s3cret&a=\"<")) {
        for (String path : List.of("/broken", "/none", "/filtered", "/a%00", "/socket")) {
          assertThat(Wire.call(server, "GET " + path + query).body()).doesNotContain("s3cret");
        }
        for (String path : List.of("/socket", "/open")) {
          Wire.Answer answer = Wire.call(server, "GET " + path + query, handshake);
          assertThat(answer.status()).as(path + query).isLessThan(500);
          assertThat(answer.body()).doesNotContain("s3cret");
        }
        try (var socket = new Socket(server.uri().getHost(), server.uri().getPort())) {
          socket.setSoTimeout(10_000);
          socket
              .getOutputStream()
              .write(
                  ("GET /cut" + query + " HTTP/1.1\r\nHost: x\r\n\r\n")
                      .getBytes(StandardCharsets.UTF_8));
          socket.getInputStream().readAllBytes();
        }
      }
    } finally {
      Logger.getLogger("").removeHandler(handler);
      handler.close();
    }
    assertThat(log.toString(StandardCharsets.UTF_8))
        .contains("handler failed", "filter failed", "stream failed", "GET /none")
        .doesNotContain("s3cret");
  }
}
