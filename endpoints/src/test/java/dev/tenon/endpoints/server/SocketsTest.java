package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Cookie;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.inject.Provider;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SocketsTest extends OnEachServer {
  private static final String TOKEN = "Authorization: Bearer ada\r\n";

  private final Journal journal = new Journal();
  private final Room room = new Room();

  static final class Room {
    final BlockingQueue<SocketConnection> joined = new LinkedBlockingQueue<>();
    final Semaphore gate = new Semaphore(0);
  }

  static final class Transaction implements AutoCloseable {
    final Journal journal;
    boolean conflicts;

    Transaction(Journal journal, Teardown teardown) {
      this.journal = journal;
      teardown.onComplete(
          failure -> {
            if (conflicts) {
              throw new SQLException("conflict");
            }
            journal.add(failure == null ? "commit" : "rollback");
          });
    }

    @Override
    public void close() {
      journal.add("released");
    }
  }

  record User(@Bearer String name, Transaction transaction, Response response) {
    User {
      if (name.equals("forged")) {
        throw new HttpException(401, "Who?");
      }
      response.header("X-User", name);
    }
  }

  record NotBanned(User user) {
    NotBanned {
      if (user.name.equals("mallory")) {
        throw new HttpException(403, "Banned");
      }
    }
  }

  record Member(
      SocketConnection socket,
      Room room,
      Journal journal,
      Teardown teardown,
      @Path @Positive int number)
      implements AutoCloseable {
    Member {
      teardown.onComplete(failure -> journal.add(failure == null ? "joined" : "turned away"));
      socket.send(Map.of("welcome", number));
      room.joined.add(socket);
    }

    @Override
    public void close() {
      journal.add("left");
    }
  }

  record Say(@NotBlank String text) {}

  record Routes(Journal journal, Room room) {
    @SocketRoute("/rooms/{number}")
    @Requires(NotBanned.class)
    Say say(Member member, @Body Say say, User user, BackgroundTasks later) {
      switch (say.text) {
        case "missing" -> throw new HttpException(404, "No such thing");
        case "bug" -> throw new IllegalStateException("SECRET");
        case "conflict" -> user.transaction.conflicts = true;
        case "task" -> later.add(scope -> journal.add("task ran"));
        case "bye" -> member.socket.close(4000, "Bye");
        case "slow" -> {
          journal.add("working");
          room.gate.acquireUninterruptibly();
        }
        default -> {}
      }
      return new Say(user.name + ": " + say.text);
    }

    @SocketRoute("/values")
    String values(
        @Body String text, @Query int page, @Header String xTrace, @Cookie Optional<String> theme) {
      return text.equals("quiet")
          ? null
          : text + " " + page + " " + xTrace + " " + theme.orElse("");
    }

    @SocketRoute("/bytes")
    byte[] bytes(@Body byte[] bytes) {
      return bytes;
    }

    @Get("/bytes")
    String plain() {
      return "plain";
    }
  }

  private ContainerBuilder application(Endpoints endpoints) {
    return App.with(endpoints.controller(Routes.class))
        .addInstance(Journal.class, journal)
        .addInstance(Room.class, room)
        .addScoped(Transaction.class)
        .addScoped(User.class)
        .addScoped(NotBanned.class)
        .addScoped(Member.class)
        .inherit(Member.class);
  }

  @Override
  ContainerBuilder application() {
    return application(
        new Endpoints()
            .maxBodyBytes(100_000)
            .sendTimeout(Duration.ofSeconds(2))
            .allowSocketOrigin("HTTPS://App.example:443"));
  }

  @AfterEach
  void nothingHappenedTwice() {
    room.joined.clear();
    var rest = new ArrayList<String>();
    journal.lines.drainTo(rest);
    assertThat(rest).isEmpty();
  }

  /** Once it is open, it holds no transaction. */
  private SocketClient join(App server) throws Exception {
    var client =
        new SocketClient(
            server, "/rooms/7", options -> options.header("Authorization", "Bearer ada"));
    journal.expect("commit", "released", "joined");
    assertThat(client.next()).isEqualTo("{'welcome':7}");
    return client;
  }

  private RawClient joinRaw() throws Exception {
    var client = new RawClient(app, "/rooms/7", RawClient.HANDSHAKE + TOKEN);
    assertThat(client.head()).contains(" 101", "X-User: ada");
    journal.expect("commit", "released", "joined");
    return client;
  }

  private String refusal(String path, String headers) throws Exception {
    try (var client = new RawClient(app, path, headers)) {
      return client.head().substring(9, 12) + " " + client.readThrough("}").replace('"', '\'');
    }
  }

  @Test
  void eachMessageHasItsOwnTransactionAndABadOneLeavesTheSocketOpen() throws Exception {
    try (var client = join(app)) {
      assertThat(client.ask("{'text':'Zoë 😀'}")).isEqualTo("{'text':'ada: Zoë 😀'}");
      assertThat(journal.lines.poll()).as("before the reply").isEqualTo("commit");
      journal.expect("released");
      assertThat(client.ask("{'text':' '}")).startsWith("{'detail':[{").contains("['body','text']");
      journal.expect("rollback", "released"); // The guard's transaction.
      for (String bad : List.of("{", "", "null", "[1]", "{}", "[".repeat(5_000))) {
        assertThat(client.ask(bad)).startsWith("{'detail':");
        journal.expect("rollback", "released");
      }
      assertThat(client.ask("{'text':'missing'}")).isEqualTo("{'detail':'No such thing'}");
      journal.expect("rollback", "released");
      assertThat(client.ask("{'text':'task'}")).contains("task");
      journal.expect("commit", "released", "task ran");
    }
    journal.expect("left");
  }

  @Test
  void anUnexpectedExceptionOrAFailedCommitClosesWith1011AndNoReply() throws Exception {
    try (var client = join(app)) {
      assertThat(client.ask("{'text':'bug'}")).isEqualTo("closed 1011 Internal Server Error");
      journal.expect("rollback", "released", "left");
    }
    try (var client = join(app)) {
      assertThat(client.ask("{'text':'conflict'}")).isEqualTo("closed 1011 Internal Server Error");
      journal.expect("released", "left");
    }
  }

  @Test
  void aRefusalIsAnOrdinaryResponse() throws Exception {
    assertThat(refusal("/rooms/7", RawClient.HANDSHAKE))
        .isEqualTo("401 {'detail':'Not authenticated'}");
    assertThat(refusal("/rooms/7", RawClient.HANDSHAKE + "Authorization: Bearer forged\r\n"))
        .startsWith("401");
    journal.expect("rollback", "released");
    assertThat(refusal("/rooms/7", RawClient.HANDSHAKE + "Authorization: Bearer mallory\r\n"))
        .startsWith("403");
    journal.expect("rollback", "released");
    assertThat(refusal("/rooms/0", RawClient.HANDSHAKE + TOKEN))
        .startsWith("422")
        .contains("'path','number'");
    journal.expect("rollback", "released");
    assertThat(refusal("/values?page=x", RawClient.HANDSHAKE)).startsWith("422");
    assertThat(refusal("/rooms/7", TOKEN)).startsWith("426");
    assertThat(refusal("/rooms/7", RawClient.HANDSHAKE.replace("13", "8") + TOKEN))
        .startsWith("426");
    assertThat(refusal("/rooms/7", RawClient.HANDSHAKE.replace("==", "") + TOKEN))
        .startsWith("400");
    assertThat(app.get("/bytes")).hasToString("200 plain");
    assertThat(App.JSON.readTree(app.get("/openapi.json").body()).get("paths").propertyNames())
        .containsExactly("/bytes");
  }

  @Test
  void onlyThisSiteAndTheAllowedOnesMayOpenASocket() throws Exception {
    for (String origin :
        List.of(
            "https://evil.example",
            "null",
            "http://app.example",
            "https://app.example.evil.example",
            "http://shop.example:81",
            "")) {
      assertThat(refusal("/bytes", RawClient.HANDSHAKE + "Origin: " + origin + "\r\n"))
          .as(origin)
          .startsWith("403");
    }
    for (String origin :
        List.of("https://app.example", "http://shop.example", "https://SHOP.example")) {
      try (var client =
          new RawClient(app, "/bytes", RawClient.HANDSHAKE + "Origin: " + origin + "\r\n")) {
        assertThat(client.head()).as(origin).contains(" 101");
      }
    }
    for (String bad : List.of("*", "https://*.example", "app.example", "https://app.example/")) {
      assertThatIllegalArgumentException().isThrownBy(() -> new Endpoints().allowSocketOrigin(bad));
    }
  }

  @Test
  void aBrowserSendsItsTokenAsASubprotocol() throws Exception {
    try (var client =
        new SocketClient(app, "/rooms/7", options -> options.subprotocols("bearer", "grace"))) {
      assertThat(client.socket.getSubprotocol()).isEqualTo("bearer");
      client.next();
      assertThat(client.ask("{'text':'hi'}")).contains("grace: hi");
    }
    journal.expect("commit", "released", "joined", "commit", "released", "left");
  }

  @Test
  void messagesKeepTheirOrderAndTheValuesOfTheirOwnHandshake() throws Exception {
    try (var client =
        new SocketClient(
            app,
            "/values?page=3",
            options -> options.header("X-Trace", "t").header("Cookie", "theme=dark"))) {
      for (int i = 0; i < 20; i++) {
        app.get("/bytes?page=9", "X-Trace", "other", "Cookie", "theme=other");
      }
      client.send("quiet");
      IntStream.range(0, 500).forEach(i -> client.send("m" + i));
      for (int i = 0; i < 500; i++) {
        assertThat(client.next()).isEqualTo("m" + i + " 3 t dark");
      }
      String large = "é😀".repeat(16_000);
      assertThat(client.ask(large)).isEqualTo(large + " 3 t dark");
      assertThat(client.ask("é".repeat(50_001)))
          .isEqualTo("closed 1009 The message is larger than the limit of 100000 bytes.");
    }
    try (var client = new SocketClient(app, "/bytes", options -> options)) {
      client
          .socket
          .sendBinary(ByteBuffer.allocate(3), false)
          .join()
          .sendBinary(ByteBuffer.allocate(4), true)
          .join();
      assertThat(client.next()).isEqualTo("7 bytes");
    }
  }

  @Test
  void anyThreadMaySendAndACloseComesAfterTheReply() throws Exception {
    try (var client = join(app)) {
      SocketConnection socket = room.joined.take();
      List<Thread> senders =
          IntStream.range(0, 4)
              .mapToObj(
                  t ->
                      new Thread(
                          () -> IntStream.range(0, 250).forEach(i -> socket.send(t + " " + i))))
              .toList();
      senders.forEach(Thread::start);
      int[] next = new int[4];
      for (int i = 0; i < 1_000; i++) {
        String heard = client.next();
        int sender = heard.charAt(0) - '0';
        assertThat(heard).isEqualTo(sender + " " + next[sender]++);
      }
      assertThatIllegalArgumentException().isThrownBy(() -> socket.close(1006, ""));
      assertThatIllegalArgumentException().isThrownBy(() -> socket.close(1000, "é".repeat(62)));
      assertThat(client.ask("{'text':'bye'}")).contains("ada: bye");
      assertThat(client.next()).isEqualTo("closed 4000 Bye");
      assertThat(socket.send("late")).isFalse();
      journal.expect("commit", "released", "left");
    }
  }

  @Test
  void aClientThatVanishesClosesTheScopeButNotUnderItsMessage() throws Exception {
    joinRaw().reset();
    journal.expect("left");
    joinRaw().close();
    journal.expect("left");
    room.joined.clear();
    try (var client = joinRaw()) {
      client.send("{\"text\":\"slow\"}");
      journal.expect("working");
      client.reset();
      room.joined.take().send("to nobody");
      room.gate.release();
    }
    journal.expect("commit", "released", "left");
  }

  @Test
  void aClientThatDoesNotReadIsDropped() throws Exception {
    try (var client = joinRaw()) {
      SocketConnection socket = room.joined.take();
      assertThat(
              Stream.generate(() -> socket.send("x".repeat(100_000)))
                  .limit(1_000)
                  .takeWhile(taken -> taken)
                  .count())
          .isBetween(41L, 200L);
      journal.expect("left");
    }
    try (var client = joinRaw()) {
      // Only an empty queue takes a message of any size.
      assertThat(client.readThrough("}")).contains("welcome");
      assertThat(room.joined.take().send(new byte[20 << 20])).isTrue();
      journal.expect("left");
    }
  }

  @Test
  void anIdleSocketIsClosed() throws Exception {
    try (App own =
            App.start(
                kind, application(new Endpoints().socketIdleTimeout(Duration.ofMillis(300))));
        var client = join(own)) {
      assertThat(client.next()).isEqualTo("closed 1001 The socket was idle for too long.");
      journal.expect("left");
    }
  }

  @Test
  void closingTheContainerOrTheServerEndsItsSockets() throws Exception {
    Container container = application().build();
    try (App own = App.start(kind, container, (String) null);
        var client = join(own)) {
      container.close();
      assertThat(journal.lines.poll()).isEqualTo("left");
      assertThat(client.next()).isEqualTo("closed 1001 The server is shutting down.");
    }
    App own = App.start(kind, application());
    try (var client = join(own)) {
      own.close();
      assertThat(journal.lines.poll()).isEqualTo("left");
    }
  }

  record Early(@Body String text) {}

  record Holder(Connection connection) {}

  static final class Wrong {
    @SocketRoute("/a")
    @Requires(Early.class)
    void guarded() {}

    @SocketRoute("/b")
    Stream<String> streams(HttpServletRequest request, @Form String field) {
      return Stream.of();
    }

    @Get("/c")
    void plain(SocketConnection socket) {}

    @SocketRoute("/d")
    void holds(Holder holder) {}
  }

  record LazyHolder(Provider<Connection> connection) {}

  record Audit(Connection connection) implements Interceptor {
    @Override
    public void intercept(Exchange exchange) {}
  }

  record Lazy() {
    @SocketRoute
    void message(LazyHolder holder) {}
  }

  @Test
  void aConnectionIsRefusedBehindAnInheritedProviderButNotInAnInterceptor() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Lazy.class).intercept(Audit.class))
                    .addScoped(LazyHolder.class)
                    .inherit(LazyHolder.class)
                    .addScoped(Connection.class, Factory.of(() -> null))
                ::build)
        .hasMessageContainingAll("1 problem", "inherits LazyHolder", "scope.inChild");
  }

  @Test
  void whatASocketCannotHaveIsRefusedAtBuild() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Wrong.class))
                    .addScoped(Early.class)
                    .addScoped(Holder.class)
                    .inherit(Holder.class)
                    .addScoped(Connection.class, Factory.of(() -> null))
                ::build)
        .hasMessageContainingAll(
            "6 problems",
            "inherits Holder, whose database connection",
            "reads @Body in Early",
            "returns a Stream",
            "reads a form",
            "needs the servlet request",
            "needs a SocketConnection");
  }
}
