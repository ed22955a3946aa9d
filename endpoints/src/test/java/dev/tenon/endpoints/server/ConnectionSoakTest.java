package dev.tenon.endpoints.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.SocketRoute;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Streams and sockets whose clients vanish at every stage. {@code scripts/soak} runs many more. */
class ConnectionSoakTest extends OnEachServer {
  private static final int CONNECTIONS = Integer.getInteger("soak.connections", 240);
  private static final int CLIENTS = 8;

  private Counts counts;

  static final class Counts {
    final AtomicInteger opened = new AtomicInteger();
    final AtomicInteger closedTwice = new AtomicInteger();
    final Semaphore closed = new Semaphore(0);
  }

  /** One for each scope. */
  static class Resource implements AutoCloseable {
    private final Counts counts;
    private final AtomicInteger closes = new AtomicInteger();

    Resource(Counts counts) {
      this.counts = counts;
      counts.opened.incrementAndGet();
    }

    @Override
    public void close() {
      if (closes.incrementAndGet() > 1) {
        counts.closedTwice.incrementAndGet();
      } else {
        counts.closed.release();
      }
    }
  }

  static final class Member extends Resource {
    Member(Counts counts, SocketConnection socket) {
      super(counts);
      socket.send("welcome");
    }
  }

  record Routes(Resource resource) {
    @Get("/publisher")
    Flow.Publisher<Event> publisher(@Query int items, Teardown teardown) {
      var publisher = new SubmissionPublisher<Event>();
      teardown.onClose(failure -> publisher.close());
      return subscriber -> {
        publisher.subscribe(subscriber);
        IntStream.range(0, items).forEach(i -> publisher.submit(new Event("x".repeat(2_000))));
      };
    }

    @Get("/blocking")
    Stream<Event> blocking(@Query int items) {
      return Stream.iterate(0, i -> i + 1)
          .map(
              i -> {
                try {
                  return i < items
                      ? new Event("x".repeat(2_000))
                      : new CompletableFuture<Event>().get();
                } catch (Exception interrupted) {
                  throw new IllegalStateException(interrupted);
                }
              });
    }

    @SocketRoute("/socket")
    String socket(Member member, @Body String text) {
      return text.repeat(200);
    }
  }

  @Override
  ContainerBuilder application() {
    counts = new Counts();
    return App.with(
            new Endpoints()
                .controller(Routes.class)
                .heartbeat(Duration.ofMillis(50))
                .sendTimeout(Duration.ofSeconds(2)))
        .addInstance(Counts.class, counts)
        .addScoped(Resource.class)
        .addScoped(Member.class)
        .inherit(Member.class);
  }

  private void visit(Random random) throws IOException {
    String path = List.of("/publisher", "/blocking", "/socket").get(random.nextInt(3));
    boolean socket = path.equals("/socket");
    try (var client =
        new RawClient(
            app, path + "?items=" + random.nextInt(40), socket ? RawClient.HANDSHAKE : "")) {
      int stage = random.nextInt(4);
      if (stage > 0) {
        assertThat(client.head()).startsWith(socket ? "HTTP/1.1 101" : "HTTP/1.1 200");
      }
      for (int i = 0; socket && stage > 1 && i < 3; i++) {
        client.send("message");
      }
      if (stage > 2) {
        assertThat(client.socket.getInputStream().read()).as(path).isNotNegative();
      }
      if (random.nextBoolean()) {
        client.reset();
      }
    }
  }

  @Test
  @Timeout(1_800)
  void noScopeLeaksOrClosesTwice() throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    List<Callable<Void>> visits =
        IntStream.range(0, CONNECTIONS)
            .<Callable<Void>>mapToObj(
                seed ->
                    () -> {
                      visit(new Random(seed * 7919L));
                      return null;
                    })
            .toList();
    try {
      for (Future<Void> visit : clients.invokeAll(visits)) {
        visit.get();
      }
    } finally {
      clients.shutdown();
    }
    int closed = 0;
    for (; closed < counts.opened.get(); closed++) {
      assertThat(counts.closed.tryAcquire(20, SECONDS))
          .as("%d of %d closed", closed, counts.opened.get())
          .isTrue();
    }
    System.out.printf(
        "soak %s: %d streams and sockets, %d scopes closed, %d twice%n",
        kind, CONNECTIONS, closed, counts.closedTwice.get());
    assertThat(closed).isGreaterThan(CONNECTIONS / 2);
    assertThat(counts.closedTwice).hasValue(0);
  }
}
