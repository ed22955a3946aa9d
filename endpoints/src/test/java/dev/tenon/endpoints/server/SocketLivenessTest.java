package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.SocketRoute;
import jakarta.servlet.http.HttpServletRequest;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards for each message, and pings. */
class SocketLivenessTest extends OnEachServer {
  private final Journal journal = new Journal();
  private final Tokens tokens = new Tokens();

  static final class Tokens {
    final Set<String> valid = ConcurrentHashMap.newKeySet();
    final BlockingQueue<SocketConnection> listeners = new LinkedBlockingQueue<>();
  }

  record User(@Query String token, Tokens tokens) {
    User {
      if (!tokens.valid.contains(token)) {
        throw new HttpException(401, "Expired");
      }
    }
  }

  record Ticket(@Query String token, Tokens tokens) {
    Ticket {
      if (!tokens.valid.remove(token)) {
        throw new HttpException(401, "Used up");
      }
    }
  }

  record Member(Journal journal) implements AutoCloseable {
    @Override
    public void close() {
      journal.add("left");
    }
  }

  record Listener(SocketConnection socket, Tokens tokens) {
    Listener {
      tokens.listeners.add(socket);
    }
  }

  record Account(@ApiKey(value = "token", in = ApiKey.In.QUERY) String token, Tokens tokens) {
    Account {
      new User(token, tokens);
    }
  }

  record Seat(Account account) {}

  interface Books {}

  @Requires(User.class)
  record PrivateBooks() implements Books {}

  record Routes(Journal journal) {
    @SocketRoute("/seat")
    String seat(@Body String text, Seat seat) {
      return text;
    }

    @SocketRoute("/books")
    String books(@Body String text, Books books) {
      return text;
    }

    @SocketRoute("/user")
    @Requires(User.class)
    String user(@Body String text) {
      return text;
    }

    @SocketRoute("/listen")
    @Requires(User.class)
    void listen(Listener listener) {}

    @SocketRoute("/ticket")
    @Requires(Ticket.class)
    String ticket(@Body String text) {
      return text;
    }

    @SocketRoute("/member")
    String member(@Body String text, Member member) {
      return text;
    }
  }

  private ContainerBuilder application(Endpoints endpoints) {
    return App.with(endpoints.controller(Routes.class))
        .addInstance(Journal.class, journal)
        .addInstance(Tokens.class, tokens)
        .addScoped(User.class)
        .addScoped(Account.class)
        .addScoped(Seat.class)
        .inherit(Seat.class)
        .addScoped(Books.class, Factory.of(PrivateBooks::new))
        .inherit(Books.class)
        .addScoped(Ticket.class)
        .inherit(Ticket.class)
        .addScoped(Listener.class)
        .inherit(Listener.class)
        .addScoped(Member.class)
        .inherit(Member.class);
  }

  @Override
  ContainerBuilder application() {
    return application(
        new Endpoints().heartbeat(Duration.ofMillis(50)).sendTimeout(Duration.ofSeconds(1)));
  }

  private SocketClient connect(App server, String path, String token) throws Exception {
    tokens.valid.add(token);
    return new SocketClient(server, path + "?token=" + token, options -> options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/user", "/seat", "/books"})
  void aGuardThatRefusesAMessageClosesWith1008(String path) throws Exception {
    try (var client = connect(app, path, "a")) {
      assertThat(client.ask("one")).isEqualTo("one");
      tokens.valid.remove("a");

      assertThat(client.ask("two")).startsWith("closed 1008");
    }
  }

  @Test
  void anInheritedGuardRunsOnce() throws Exception {
    try (var client = connect(app, "/ticket", "b")) {
      assertThat(client.ask("one")).isEqualTo("one");
    }
  }

  @Test
  void aClientThatOnlyListensLosesItsOutputWithItsToken() throws Exception {
    // With this heartbeat, the guards' last run is old by the time that a ping has come.
    tokens.valid.add("c");
    try (var client = new RawClient(app, "/listen?token=c", RawClient.HANDSHAKE)) {
      client.head();
      SocketConnection socket = tokens.listeners.take();
      InputStream in = client.socket.getInputStream();
      assertThat(in.readNBytes(2)).containsExactly(0x89, 0);
      socket.send("a");
      assertThat(in.readNBytes(3)).containsExactly(0x81, 1, 'a');

      tokens.valid.remove("c");
      client.socket.getOutputStream().write(new byte[] {(byte) 0x8A, (byte) 0x80, 0, 0, 0, 0});
      assertThat(in.readNBytes(2)).containsExactly(0x89, 0);
      socket.send("secret");
      byte[] close = in.readNBytes(4);
      assertThat(close[0]).isEqualTo((byte) 0x88);
      assertThat(ByteBuffer.wrap(close).getShort(2)).isEqualTo((short) 1008);
    }
  }

  @Test
  void aServerWithoutWebSocketsRefusesToStart() throws Exception {
    try (Container container = application().build()) {
      var jetty = new Server();
      var context = new ServletContextHandler();
      var servlet = new ServletHolder(new EndpointServlet(container));
      servlet.setInitOrder(0);
      context.addServlet(servlet, "/*");
      jetty.setHandler(context);
      try {
        assertThatThrownBy(jetty::start).hasStackTraceContaining("no Jakarta WebSocket support");
      } finally {
        jetty.stop();
      }
    }
  }

  record Address(HttpServletRequest request) {}

  record ByAddress() {
    @SocketRoute
    @Requires(Address.class)
    void message() {}
  }

  @Test
  void aRepeatedGuardCannotTakeTheServletRequest() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(ByAddress.class)).addScoped(Address.class)::build)
        .hasMessageContaining("needs the servlet request");
  }

  @Test
  void aClientThatAnswersPingsStaysAndOneThatStopsIsDropped() throws Exception {
    try (var client = new RawClient(app, "/member", RawClient.HANDSHAKE)) {
      client.head();
      // Together these take longer than the time that a client has for one.
      for (int i = 0; i < 24; i++) {
        assertThat(client.socket.getInputStream().readNBytes(2)).containsExactly(0x89, 0);
        client.socket.getOutputStream().write(new byte[] {(byte) 0x8A, (byte) 0x80, 0, 0, 0, 0});
      }
      assertThat(journal.lines).isEmpty();

      journal.expect("left");
    }
  }
}
