package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContainerInitializer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A token arrives as it was sent, whatever came before it on its connection. */
class HeaderCaseTest {
  @TempDir Path folder;

  private final ScopeFilter filter = new ScopeFilter(Container.builder().build());

  private ServletContainerInitializer application(jakarta.servlet.Filter scopes) {
    return (classes, context) -> {
      WebServer.addFilter(context, scopes, true, EnumSet.allOf(DispatcherType.class));
      WebServer.addServlet(
          context, "/", true, (q, r) -> r.setHeader("Seen", q.getHeader("Authorization")));
    };
  }

  /** Returns the head of the response. */
  private static String send(Socket socket, String token) throws IOException {
    socket
        .getOutputStream()
        .write(
            ("HEAD / HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + token + "\r\n\r\n")
                .getBytes(UTF_8));
    var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    return String.join("\n", in.lines().takeWhile(line -> !line.isEmpty()).toList());
  }

  private static Socket connect(int port) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(10_000);
    return socket;
  }

  /** A client that is told to close goes on with a new connection. */
  private static void assertTokensStayApart(int port) throws IOException {
    Socket socket = connect(port);
    try {
      for (String token : List.of("abc", "ABC", "aBc", "abc", "ABC")) {
        String head = send(socket, token);
        assertThat(head).contains("Seen: Bearer " + token);
        if (head.contains("Connection: close")) {
          socket.close();
          socket = connect(port);
        }
      }
    } finally {
      socket.close();
    }
  }

  @ParameterizedTest
  @EnumSource(WebServer.Kind.class)
  void onAServerWithDefaultSettings(WebServer.Kind kind) throws Exception {
    try (WebServer server = WebServer.start(kind, folder, false, application(filter));
        Socket socket = connect(server.port())) {
      for (String token : List.of("abc", "ABC", "aBc", "abc")) {
        assertThat(send(socket, token)).contains("Seen: Bearer " + token).doesNotContain("close");
      }
    }
  }

  @Test
  void behindAProxyThatNeverInitializesTheFilter() throws Exception {
    try (WebServer server =
        WebServer.start(
            WebServer.Kind.JETTY,
            folder,
            false,
            application((q, r, chain) -> filter.doFilter(q, r, chain)))) {
      assertTokensStayApart(server.port());
    }
  }

  @Test
  void whenTheApplicationOrAConnectorIsAddedToARunningJetty() throws Exception {
    var jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    var contexts = new ContextHandlerCollection();
    jetty.setHandler(contexts);
    jetty.start();
    try (Socket early = connect(jetty.getURI().getPort())) {
      assertThat(send(early, "abc")).contains("404").doesNotContain("close");
      // It corrects the connector, and the next application must know when.
      var first = new ServletContextHandler("/first");
      first.addServletContainerInitializer(
          application(new ScopeFilter(Container.builder().build())));
      contexts.addHandler(first);
      first.start();

      var context = new ServletContextHandler();
      context.addServletContainerInitializer(application(filter));
      contexts.addHandler(context);
      context.start();
      assertThat(send(early, "ABC")).contains("503", "Connection: close").doesNotContain("Seen");
      assertTokensStayApart(jetty.getURI().getPort());

      var late = new ServerConnector(jetty);
      late.setHost("127.0.0.1");
      jetty.addConnector(late);
      late.start();
      assertTokensStayApart(late.getLocalPort());
    } finally {
      jetty.stop();
    }
  }
}
