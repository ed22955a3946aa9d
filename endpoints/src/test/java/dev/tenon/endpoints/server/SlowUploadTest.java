package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.EagerContentHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The settings that the manual gives for slow uploads on a server of one's own. */
class SlowUploadTest {
  private static final int THREADS = 8;

  record Routes() {
    @Post("/size")
    int size(@Body byte[] body) {
      return body.length;
    }
  }

  @AutoClose
  private final Container container = App.with(new Endpoints().controller(Routes.class)).build();

  private void map(ServletContext context) {
    var filter = context.addFilter("scope", new ScopeFilter(container));
    filter.setAsyncSupported(true);
    filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), true, "/*");
    EndpointServlet.register(context, container, "/api/*");
  }

  private App jetty(long idleMillis, UnaryOperator<Handler> front) throws Exception {
    var server = new Server(new QueuedThreadPool(THREADS));
    var connector = new ServerConnector(server, 1, 1);
    connector.setHost("127.0.0.1");
    connector.setIdleTimeout(idleMillis);
    server.addConnector(connector);
    var context = new ServletContextHandler("/shop");
    context.addServletContainerInitializer((classes, servlets) -> map(servlets));
    server.setHandler(front.apply(context));
    server.start();
    return new App(connector.getLocalPort(), server::stop);
  }

  /** Sends one byte of two. */
  private static Socket stall(App app) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), app.port());
    socket.setSoTimeout(20_000);
    socket
        .getOutputStream()
        .write(
            "POST /shop/api/size HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\na"
                .getBytes(UTF_8));
    return socket;
  }

  private static String statusLine(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
  }

  @Test
  void behindAnEagerContentHandlerStalledBodiesHoldNoThread() throws Exception {
    var retaining = new EagerContentHandler.RetainedContentLoaderFactory(1 << 20, -1, false);
    List<Socket> stalled = new ArrayList<>();
    try (App app = jetty(60_000, next -> new EagerContentHandler(next, retaining))) {
      for (int i = 0; i < 3 * THREADS; i++) {
        stalled.add(stall(app));
      }

      assertThat(app.post("/size", "application/octet-stream", new byte[3])).hasToString("200 3");
      for (Socket socket : stalled) {
        try (socket) {
          socket.getOutputStream().write('b');
          assertThat(statusLine(socket)).startsWith("HTTP/1.1 200");
        }
      }
    }
  }

  @Test
  void onJettyAReadThatTimesOutGets408() throws Exception {
    try (App app = jetty(2_000, next -> next);
        Socket socket = stall(app)) {
      assertThat(statusLine(socket)).startsWith("HTTP/1.1 408");
    }
  }

  @Test
  void onTomcatTheUploadTimeoutGives408() throws Exception {
    var tomcat = new Tomcat();
    tomcat.setBaseDir("target/tomcat");
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.getConnector().setProperty("disableUploadTimeout", "false");
    tomcat.getConnector().setProperty("connectionUploadTimeout", "200");
    tomcat
        .addContext("/shop", null)
        .addServletContainerInitializer((classes, servlets) -> map(servlets), null);
    tomcat.start();
    AutoCloseable stop =
        () -> {
          tomcat.stop();
          tomcat.destroy();
        };
    try (App app = new App(tomcat.getConnector().getLocalPort(), stop);
        Socket socket = stall(app)) {
      assertThat(statusLine(socket)).startsWith("HTTP/1.1 408");
    }
  }
}
