package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;

class SessionsTest {
  @Test
  void aSessionIsKeptByItsCookieAlone() throws Exception {
    try (TenonServer server = Shop.server().sessions().start()) {
      String cookie = call(server, "GET /visits").headers().get("Set-Cookie");
      String pair = cookie.substring(0, cookie.indexOf(';'));

      assertThat(cookie).contains("HttpOnly", "SameSite=Lax").doesNotContain("Secure");
      assertThat(call(server, "GET /visits", "Cookie: " + pair)).hasToString("200 2");
      assertThat(call(server, "GET /visits;" + pair.replace("JSESSIONID", "jsessionid")))
          .hasToString("200 1");
    }
  }

  record Expiry() {
    @Get("/")
    int seconds(HttpServletRequest request) {
      return request.getSession().getMaxInactiveInterval();
    }
  }

  @Test
  void aSessionMayIdleForHalfAnHour() throws Exception {
    ContainerBuilder services =
        Container.builder().install(new Endpoints().controller(Expiry.class));
    try (TenonServer server = TenonServer.of(services).port(0).sessions().start()) {
      assertThat(call(server, "GET /")).hasToString("200 1800");
    }
  }

  @Test
  void behindAProxyThatEndsTlsTheCookieIsSecure() throws Exception {
    try (TenonServer server = Shop.server().sessions().pathPrefix("/api").behindProxy().start()) {
      assertThat(
              call(server, "GET /api/visits", "X-Forwarded-Proto: https")
                  .headers()
                  .get("Set-Cookie"))
          .contains("Path=/;", "Secure");
    }
  }
}
