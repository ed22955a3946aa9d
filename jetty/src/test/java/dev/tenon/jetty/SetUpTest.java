package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.*;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.WiringException;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.servlet.BackgroundTasks;
import dev.tenon.servlet.ScopeFilter;
import dev.tenon.servlet.ServletModule;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.*;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.ee10.servlet.FilterMapping;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.websocket.servlet.WebSocketUpgradeFilter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SuppressWarnings("serial")
class SetUpTest {
  @ParameterizedTest
  @CsvSource({
    "a%2Fb,a/b",
    "100%25,100%",
    "a%252Fb,a%2Fb",
    "a%2fb%25%2F,a/b%/",
    "a+b%20c%3B,a+b c;",
    "%2541,%41",
    "https:%2F%2Fa.example%2Fb,https://a.example/b"
  })
  void escapesReachAPathValueDecodedOnce(String sent, String value) throws Exception {
    try (var server = Shop.server().start()) {
      assertThat(call(server, "GET /tags/" + sent)).hasToString("200 " + value);
    }
  }

  @Test
  void servesUploadsSocketsAndDocsOnLoopback() throws Exception {
    try (var server = Shop.server().start();
        var wire = new Wire(server.uri())) {
      assertThat(server.uri().toString()).matches("http://127.0.0.1:\\d+/");
      String form =
          "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n"
              + "x".repeat(300_000)
              + "\r\n--b--\r\n";
      wire.request(
          "POST /upload",
          "Content-Type: multipart/form-data; boundary=b",
          "Content-Length: " + form.length());
      assertThat(wire.send(form).answer()).hasToString("200 300000");
      assertThat(call(server, "GET /docs").status()).isEqualTo(200);
      assertThat(call(server, "GET /docs").headers()).doesNotContainKey("Server");
      wire.request("GET /socket", Wire.handshake("http://" + server.uri().getAuthority()));
      assertThat(wire.head().status()).isEqualTo(101);
    }
  }

  @Test
  void jettysOwnErrorsHaveTheUsualForm() throws Exception {
    var server =
        Shop.server()
            .jetty(
                (jetty, context, container) ->
                    context.addServlet(
                        new HttpServlet() {
                          @Override
                          protected void service(HttpServletRequest in, HttpServletResponse out)
                              throws IOException {
                            if (in.getQueryString() == null) {
                              throw new IllegalStateException("secret");
                            }
                            out.sendError(409, "a \"b\" <c>");
                          }
                        },
                        "/own"));
    try (var running = server.start()) {
      for (String method : List.of("GET", "PUT", "DELETE")) {
        assertThat(call(running, method + " /own", "Accept: text/html"))
            .hasToString("500 {\"detail\":\"Server Error\"}");
        assertThat(call(running, method + " /own?a"))
            .hasToString("409 {\"detail\":\"a \\\"b\\\" <c>\"}");
      }
      for (Wire.Answer answer :
          List.of(
              call(running, "GET /%zz"),
              call(running, "GET /a/%2e%2e/b"),
              call(running, "GET /" + "a".repeat(10_000)),
              call(running, "GET /", "X: " + "a".repeat(10_000)),
              call(running, "GET /", "Content-Length: many"),
              call(running, "GET /missing"))) {
        assertThat(answer.status()).isBetween(400, 431);
        assertThat(answer.headers()).containsEntry("Content-Type", "application/json");
        assertThat(answer.body()).matches("\\{\"detail\":\"[^\"]+\"}");
      }
    }
  }

  @Test
  void theScopeFilterComesBeforeFiltersThatAskToBeFirst() throws Exception {
    List<ServletContextHandler> contexts = new ArrayList<>();
    List<Scope> seen = new CopyOnWriteArrayList<>();
    try (var server =
        Shop.server()
            .jetty(
                (jetty, context, container) -> {
                  contexts.add(context);
                  var own =
                      context
                          .getServletContext()
                          .addFilter(
                              "own",
                              (request, response, chain) -> {
                                seen.add(ScopeFilter.scopeOf(request));
                                chain.doFilter(request, response);
                              });
                  own.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
                })
            .start()) {
      WebSocketUpgradeFilter.ensureFilter(contexts.get(0).getServletContext());
      assertThat(contexts.get(0).getServletHandler().getFilterMappings())
          .extracting(FilterMapping::getFilterName)
          .hasSize(3)
          .startsWith(ScopeFilter.class.getName());
      assertThat(call(server, "GET /tags/a")).hasToString("200 a");
      assertThat(seen).hasSize(1);
    }
  }

  @Test
  void theApplicationsServletModuleStaysAndNoEndpointsAreNeeded() throws Exception {
    List<Boolean> committed = new CopyOnWriteArrayList<>();
    var services =
        Container.builder()
            .install(new ServletModule().failedStatus(status -> status >= 500))
            .addScoped(
                Boolean.class,
                Factory.of(
                    Teardown.class,
                    teardown -> {
                      teardown.onComplete(failure -> committed.add(failure == null));
                      return true;
                    }));
    HttpServlet servlet =
        new HttpServlet() {
          @Override
          protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            ScopeFilter.scopeOf(request).get(Boolean.class);
            response.setStatus(404);
          }
        };
    try (var server =
        TenonServer.of(services)
            .port(0)
            .jetty((jetty, context, container) -> context.addServlet(servlet, "/own"))
            .start()) {
      assertThat(call(server, "GET /own").status()).isEqualTo(404);
      assertThat(call(server, "GET /other").body()).startsWith("{\"detail\":");
    }
    assertThat(committed).containsExactly(true);
  }

  @Test
  void theCallersBuilderIsLeftAsItIs() {
    ContainerBuilder services = Shop.services();
    try (var server = TenonServer.of(services).port(0).start()) {
      assertThat(server.container().graph().find(Key.of(BackgroundTasks.class))).isPresent();
      assertThat(services.isRegistered(Key.of(BackgroundTasks.class))).isFalse();
    }
  }

  @Test
  void aFiltersStreamMayHoldMoreThanTheDeclaredLength() throws Exception {
    Filter shortLength =
        (request, response, chain) ->
            chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                  @Override
                  public long getContentLengthLong() {
                    return 2;
                  }
                },
                response);
    var services =
        Container.builder().install(new Endpoints().maxBodyBytes(5).controller(Shop.class));
    try (var server =
            TenonServer.of(services)
                .port(0)
                .jetty((jetty, context, container) -> context.addFilter(shortLength, "/*", null))
                .start();
        var wire = new Wire(server.uri())) {
      assertThat(wire.request("POST /echo", "Content-Length: 5").send("abcde").answer())
          .hasToString("200 abcde");
      assertThat(wire.request("POST /echo", "Content-Length: 6").send("abcdef").answer().status())
          .isEqualTo(413);
    }
  }

  record Pool(List<String> log) implements AutoCloseable {
    @Override
    public void close() {
      log.add("closed");
    }
  }

  @Test
  void aFailedStartFreesThePortAndClosesTheContainer() throws Exception {
    List<String> log = new ArrayList<>();
    var services =
        Shop.services().addSingleton(Pool.class, Factory.of(() -> new Pool(log))).eager(Pool.class);
    int port;
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = taken.getLocalPort();
      assertThatIllegalStateException()
          .isThrownBy(TenonServer.of(services).port(port)::start)
          .withMessageStartingWith("Cannot listen on 127.0.0.1:" + port + ": the port is in use.");
      assertThat(log).as("nothing was made").isEmpty();
    }
    assertThatThrownBy(TenonServer.of(Shop.services().add(Pool.class)).port(port)::start)
        .isInstanceOf(WiringException.class);
    assertThatIllegalStateException()
        .isThrownBy(
            TenonServer.of(services)
                    .port(port)
                    .jetty(
                        (jetty, context, container) -> {
                          throw new IOException("no key store");
                        })
                ::start)
        .withMessageContaining("no key store");
    assertThat(log).containsExactly("closed");
    TenonServer.of(services).port(port).start().close();
  }

  @Test
  void forwardedHeadersCountOnlyBehindAProxy() throws Exception {
    String[] headers = {
      "X-Forwarded-For: 203.0.113.7",
      "X-Forwarded-Proto: https",
      "X-Forwarded-Host: api.example",
      "Forwarded: for=203.0.113.9;host=forged.example"
    };
    try (var direct = Shop.server().start();
        var proxied = Shop.server().behindProxy().start()) {
      assertThat(call(direct, "GET /client", headers).body())
          .isEqualTo("127.0.0.1 " + direct.uri() + "client");
      assertThat(call(proxied, "GET /client", headers).body())
          .isEqualTo("203.0.113.7 https://api.example/client");
    }
  }

  @Test
  void virtualThreadsServeWhereTheJdkHasThem() throws Exception {
    try (var server = Shop.server().virtualThreads().start()) {
      assertThat(call(server, "GET /thread").body())
          .isEqualTo(Runtime.version().feature() >= 21 ? "VirtualThread" : "Thread");
    }
  }

  @Test
  void aBadPortIsRefusedWhereItIsWritten() {
    assertThatIllegalArgumentException().isThrownBy(() -> Shop.server().port(65_536));
  }
}
