package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.servlet.ScopeFilter;
import dev.tenon.servlet.ServletModule;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.websocket.server.WsSci;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.websocket.jakarta.server.config.JakartaWebSocketServletContainerInitializer;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A container's routes on a real server, under a context path and a servlet prefix, with a client
 * for them.
 */
record App(int port, AutoCloseable stop) implements AutoCloseable {
  enum Kind {
    JETTY,
    TOMCAT
  }

  static final JsonMapper JSON = new JsonMapper();
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static ContainerBuilder with(Endpoints endpoints) {
    return Container.builder().install(new ServletModule()).install(endpoints);
  }

  static App start(Kind kind, ContainerBuilder builder) throws Exception {
    return start(kind, builder, null);
  }

  /** With {@code slashes}, the server lets %2F through; Tomcat by that mode of its own. */
  static App start(Kind kind, ContainerBuilder builder, String slashes) throws Exception {
    return start(kind, builder.build(), slashes);
  }

  static App start(Kind kind, Container container, String slashes) throws Exception {
    return start(kind, container, slashes, context -> {});
  }

  /** {@code more} adds to the context after the scope filter is mapped. */
  static App start(Kind kind, Container container, String slashes, Consumer<ServletContext> more)
      throws Exception {
    return start(kind, container, slashes, more, EnumSet.allOf(DispatcherType.class));
  }

  static App start(Kind kind, Container container, EnumSet<DispatcherType> filtered)
      throws Exception {
    return start(kind, container, null, context -> {}, filtered);
  }

  private static App start(
      Kind kind,
      Container container,
      String slashes,
      Consumer<ServletContext> more,
      EnumSet<DispatcherType> filtered)
      throws Exception {
    ServletContainerInitializer setup =
        (classes, context) -> {
          var filter = context.addFilter("scope", new ScopeFilter(container));
          filter.setAsyncSupported(true);
          filter.addMappingForUrlPatterns(filtered, true, "/*");
          EndpointServlet.register(context, container, "/api/*");
          more.accept(context);
        };
    if (kind == Kind.JETTY) {
      var jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      var handler = new ServletContextHandler("/shop");
      handler.addServletContainerInitializer(setup);
      JakartaWebSocketServletContainerInitializer.configure(handler, null);
      if (slashes != null) {
        jetty
            .getConnectors()[0]
            .getConnectionFactory(HttpConnectionFactory.class)
            .getHttpConfiguration()
            .setUriCompliance(
                UriCompliance.DEFAULT.with(
                    "slashes", UriCompliance.Violation.AMBIGUOUS_PATH_SEPARATOR));
        handler.getServletHandler().setDecodeAmbiguousURIs(true);
      }
      jetty.setHandler(handler);
      jetty.start();
      return new App(((ServerConnector) jetty.getConnectors()[0]).getLocalPort(), jetty::stop);
    }
    var tomcat = new Tomcat();
    tomcat.setBaseDir("target/tomcat");
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");

    if (slashes != null) {
      tomcat.getConnector().setEncodedSolidusHandling(slashes);
    }
    var context = tomcat.addContext("/shop", null);
    context.addServletContainerInitializer(new WsSci(), null);
    context.addServletContainerInitializer(setup, null);
    tomcat.start();
    return new App(
        tomcat.getConnector().getLocalPort(),
        () -> {
          tomcat.stop();
          tomcat.destroy();
        });
  }

  record Reply(int status, String body, java.net.http.HttpHeaders headers) {
    String header(String name) {
      return headers.firstValue(name).orElse(null);
    }

    /** The problems of a 422, each as its type and location. */
    List<String> problems() {
      assertThat(status).as(body).isEqualTo(422);
      return JSON.readTree(body)
          .get("detail")
          .valueStream()
          .map(
              each ->
                  each.get("type").asString()
                      + " "
                      + each.get("loc")
                          .valueStream()
                          .map(JsonNode::asString)
                          .collect(Collectors.joining(".")))
          .toList();
    }

    /** With single quotes, which read better in tests. */
    @Override
    public String toString() {
      return status + " " + body.replace('"', '\'');
    }
  }

  HttpRequest request(
      String method, String path, HttpRequest.BodyPublisher body, String... headers) {
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/shop/api" + path))
            .method(method, body);
    return (headers.length == 0 ? request : request.headers(headers)).build();
  }

  Reply send(String method, String path, HttpRequest.BodyPublisher body, String... headers)
      throws Exception {
    var response =
        CLIENT
            .sendAsync(
                request(method, path, body, headers), HttpResponse.BodyHandlers.ofString(UTF_8))
            .get(15, SECONDS);
    return new Reply(response.statusCode(), response.body(), response.headers());
  }

  Reply call(String method, String path, String... headers) throws Exception {
    return send(method, path, HttpRequest.BodyPublishers.noBody(), headers);
  }

  Reply get(String path, String... headers) throws Exception {
    return call("GET", path, headers);
  }

  Reply post(String path, String type, byte[] body) throws Exception {
    return send("POST", path, HttpRequest.BodyPublishers.ofByteArray(body), "Content-Type", type);
  }

  Reply json(String path, String singleQuoted, String... headers) throws Exception {
    List<String> all = new ArrayList<>(List.of(headers));
    if (!all.contains("Content-Type")) {
      all.addAll(List.of("Content-Type", "application/json"));
    }
    return send(
        "POST",
        path,
        HttpRequest.BodyPublishers.ofString(singleQuoted.replace('\'', '"')),
        all.toArray(String[]::new));
  }

  Reply form(String path, String body) throws Exception {
    return post(path, "application/x-www-form-urlencoded", body.getBytes(UTF_8));
  }

  Iterator<String> lines(String path) throws Exception {
    return CLIENT
        .send(
            request("GET", path, HttpRequest.BodyPublishers.noBody()),
            HttpResponse.BodyHandlers.ofLines())
        .body()
        .iterator();
  }

  /**
   * Sends bytes that no client library would, and returns the response up to the end of its JSON
   * body.
   */
  String raw(String requestLine, String rest) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(10_000);
      socket
          .getOutputStream()
          .write(
              (requestLine.replaceFirst(" ", " /shop/api") + " HTTP/1.1\r\nHost: x\r\n" + rest)
                  .getBytes(UTF_8));
      var reply = new ByteArrayOutputStream();
      for (int next = 0; next != '}' && (next = socket.getInputStream().read()) >= 0; ) {
        reply.write(next);
      }
      return reply.toString(UTF_8);
    }
  }

  @Override
  public void close() {
    try {
      stop.close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
