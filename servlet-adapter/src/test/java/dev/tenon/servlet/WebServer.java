package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http2.Http2Protocol;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;

/** A real server on a free loopback port, set up through the Servlet API alone. */
record WebServer(int port, AutoCloseable undeploy, AutoCloseable stop) implements AutoCloseable {
  enum Kind {
    JETTY,
    JETTY_EE11,
    TOMCAT
  }

  /** With {@code errorPage}, statuses 404 and 500 are dispatched to {@code /error}. */
  static WebServer start(
      Kind kind, Path folder, boolean errorPage, ServletContainerInitializer setup)
      throws Exception {
    return start(kind, folder, errorPage, false, setup);
  }

  /** Each also speaks HTTP/2, to a client that asks for the upgrade. */
  static WebServer start(
      Kind kind, Path folder, boolean errorPage, boolean gzip, ServletContainerInitializer setup)
      throws Exception {
    Path files = Files.createDirectories(folder.resolve("files"));
    Files.writeString(files.resolve("big.txt"), Exits.BIG);
    Files.writeString(files.resolve("small.txt"), "a small file");
    for (String name : List.of("big.txt", "small.txt")) {
      Files.setLastModifiedTime(files.resolve(name), FileTime.fromMillis(1_700_000_000_000L));
    }
    return switch (kind) {
      case JETTY -> jetty(ee10(files, errorPage, setup), gzip);
      case JETTY_EE11 -> jetty(ee11(files, errorPage, setup), gzip);
      case TOMCAT -> {
        var connector = new Connector();
        connector.addUpgradeProtocol(new Http2Protocol());
        connector.setProperty("compression", gzip ? "on" : "off");
        yield tomcat(connector, folder, errorPage, setup);
      }
    };
  }

  private static ContextHandler ee10(
      Path files, boolean errorPage, ServletContainerInitializer setup) {
    var context = new ServletContextHandler();
    context.addServletContainerInitializer(setup);
    context.setBaseResourceAsPath(files);
    context.addServlet(org.eclipse.jetty.ee10.servlet.ResourceServlet.class, "/files/*");
    if (errorPage) {
      var pages = new ErrorPageErrorHandler();
      pages.addErrorPage(404, "/error");
      pages.addErrorPage(500, "/error");
      context.setErrorHandler(pages);
    }
    return context;
  }

  private static ContextHandler ee11(
      Path files, boolean errorPage, ServletContainerInitializer setup) {
    var context = new org.eclipse.jetty.ee11.servlet.ServletContextHandler();
    context.addServletContainerInitializer(setup);
    context.setBaseResourceAsPath(files);
    context.addServlet(org.eclipse.jetty.ee11.servlet.ResourceServlet.class, "/files/*");
    if (errorPage) {
      var pages = new org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler();
      for (int status : List.of(404, 500)) {
        pages.addErrorPage(status, "/error");
      }
      context.setErrorHandler(pages);
    }
    return context;
  }

  @SuppressWarnings({"deprecation", "removal"}) // GzipHandler is what applications still use.
  private static WebServer jetty(ContextHandler context, boolean gzip) throws Exception {
    var server = new Server();
    var http = new HttpConfiguration();
    var connector =
        new ServerConnector(
            server, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    server.setHandler(
        gzip ? new org.eclipse.jetty.server.handler.gzip.GzipHandler(context) : context);
    server.start();
    return new WebServer(connector.getLocalPort(), context::stop, server::stop);
  }

  static WebServer tomcat(
      Connector connector, Path folder, boolean errorPage, ServletContainerInitializer setup)
      throws Exception {
    var tomcat = new Tomcat();
    tomcat.setBaseDir(folder.toString());
    connector.setPort(0);
    connector.setProperty("address", "127.0.0.1");
    tomcat.setConnector(connector);
    tomcat.getEngine().getPipeline().addValve(new DispatchEndValve());
    Context context = tomcat.addContext("", folder.toString());
    Tomcat.addServlet(context, "files", new org.apache.catalina.servlets.DefaultServlet())
        .addMapping("/files/*");
    context.addServletContainerInitializer(setup, null);
    for (int status : errorPage ? new int[] {404, 500} : new int[0]) {
      var page = new org.apache.tomcat.util.descriptor.web.ErrorPage();
      page.setErrorCode(status);
      page.setLocation("/error");
      context.addErrorPage(page);
    }
    tomcat.start();
    return new WebServer(
        connector.getLocalPort(),
        context::stop,
        () -> {
          tomcat.stop();
          tomcat.destroy();
          System.clearProperty("catalina.home");
        });
  }

  interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
  }

  @SuppressWarnings("serial")
  static void addServlet(ServletContext context, String path, boolean async, Handler handler) {
    var registration =
        context.addServlet(
            path,
            new HttpServlet() {
              @Override
              protected void service(HttpServletRequest request, HttpServletResponse response)
                  throws ServletException, IOException {
                request.getMethod();
                try {
                  handler.handle(request, response);
                } catch (RuntimeException | IOException e) {
                  throw e;
                } catch (Exception e) {
                  throw new ServletException(e);
                }
              }
            });
    registration.setAsyncSupported(async);
    registration.addMapping(path);
  }

  /** Maps the filter as the manual says to. */
  static void addScopeFilter(ServletContext context, Container container) {
    addFilter(context, new ScopeFilter(container), true, EnumSet.allOf(DispatcherType.class));
  }

  static void addFilter(
      ServletContext context, Filter filter, boolean async, EnumSet<DispatcherType> types) {
    var registration = context.addFilter(filter.toString(), filter);
    registration.setAsyncSupported(async);
    registration.addMappingForUrlPatterns(types, true, "/*");
  }

  /** A POST, because clients retry a GET whose connection is cut. */
  HttpRequest request(String path) {
    return request("POST", path);
  }

  HttpRequest request(String method, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .version(HttpClient.Version.HTTP_1_1)
        .timeout(Duration.ofSeconds(20))
        .method(method, HttpRequest.BodyPublishers.noBody())
        .build();
  }

  /** Sends a request, reads the start of the response, and resets the connection. */
  void walkAway(String path) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));
      assertThat(socket.getInputStream().read()).isEqualTo('H');
      socket.setSoLinger(true, 0);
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
