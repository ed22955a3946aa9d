package dev.tenon.endpoints.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StreamsTest extends OnEachServer {
  private final Journal journal = new Journal();
  private final Feeds feeds = new Feeds();

  static final class Feeds {
    final BlockingQueue<SubmissionPublisher<Event>> opened = new LinkedBlockingQueue<>();
    final AtomicLong produced = new AtomicLong();
  }

  record Row(long n) {}

  record Ratio(int divisor) {
    public int getValue() {
      return 1 / divisor;
    }
  }

  record Transaction(Journal journal, Teardown teardown) implements AutoCloseable {
    Transaction {
      teardown.onComplete(failure -> journal.add(failure == null ? "commit" : "rollback"));
    }

    @Override
    public void close() {
      journal.add("close");
    }
  }

  record Routes(Journal journal, Feeds feeds, Transaction transaction) {
    /** Answers each request from inside it. After {@code count} items it ends, or with -1 idles. */
    <T> Flow.Publisher<T> source(long count, LongFunction<T> item) {
      return subscriber ->
          subscriber.onSubscribe(
              new Flow.Subscription() {
                long sent;

                @Override
                public void request(long demand) {
                  if (sent == count) {
                    subscriber.onComplete();
                  } else if (count >= 0) {
                    feeds.produced.incrementAndGet();
                    subscriber.onNext(item.apply(sent++));
                  }
                }

                @Override
                public void cancel() {
                  journal.add("cancel");
                }
              });
    }

    @Get("/feed")
    Flow.Publisher<Event> feed(@Header Optional<String> lastEventId) {
      journal.add("after " + lastEventId.orElse("none"));
      var publisher = new SubmissionPublisher<Event>(Runnable::run, 16);
      feeds.opened.add(publisher);
      return publisher;
    }

    @Get("/rows")
    CompletionStage<Flow.Publisher<Row>> rows() {
      return CompletableFuture.supplyAsync(() -> source(20_000, Row::new));
    }

    @Get("/idle")
    Flow.Publisher<Event> idle() {
      return source(-1, n -> null);
    }

    @Get("/idle-rows")
    Flow.Publisher<Row> idleRows() {
      return source(-1, n -> null);
    }

    @Get("/flood")
    Flow.Publisher<Event> flood() {
      return source(Long.MAX_VALUE, n -> new Event("x".repeat(100_000)));
    }

    @Get("/unwritable")
    Flow.Publisher<Object> unwritable() {
      return source(2, n -> n == 0 ? new Row(0) : new Ratio(0));
    }

    @Get("/blocking")
    Stream<Event> blocking() {
      return Stream.<Event>generate(
              () -> {
                journal.add("reading on " + Thread.currentThread().getName());
                try {
                  new CountDownLatch(1).await();
                } catch (InterruptedException e) {
                  journal.add("interrupted");
                }
                return new Event("late");
              })
          .onClose(() -> journal.add("stream closed"));
    }

    @Get("/deaf")
    Stream<Event> deaf() {
      var closed = new CompletableFuture<Event>();
      return Stream.generate(closed::join)
          .onClose(
              () -> {
                journal.add("stream closed");
                closed.complete(new Event("freed"));
              });
    }

    @Get("/ping")
    String ping() {
      return "pong";
    }
  }

  private ContainerBuilder application(Endpoints endpoints) {
    return App.with(endpoints.controller(Routes.class))
        .addInstance(Journal.class, journal)
        .addInstance(Feeds.class, feeds)
        .addScoped(Transaction.class);
  }

  @Override
  ContainerBuilder application() {
    return application(
        new Endpoints()
            .heartbeat(Duration.ofMillis(100))
            .sendTimeout(Duration.ofSeconds(2))
            .maxBlockingStreams(1));
  }

  @AfterEach
  void nothingHappenedTwice() {
    var rest = new ArrayList<String>();
    journal.lines.drainTo(rest);
    assertThat(rest).isEmpty();
  }

  @Test
  void headersGoOutAtOnceAndEachEventAsItComes() throws Exception {
    try (var client = new RawClient(app, "/feed", "Last-Event-ID: 41\r\n")) {
      assertThat(client.head())
          .contains(" 200", "text/event-stream", "X-Accel-Buffering: no", "no-cache");
      journal.expect("after 41", "commit");
      var feed = feeds.opened.take();
      client.readThrough(": keep-alive\n\n");
      feed.submit(Event.retry(Duration.ofSeconds(3)));
      client.readThrough("retry: 3000\n\n");
      feed.submit(Event.comment("a\r\ndata: forged\n\nb"));
      client.readThrough(": a\n: data: forged\n: \n: b\n\n");
      feed.submit(new Event(new Row(1), "row", "42"));
      client.readThrough("event: row\nid: 42\ndata: {\"n\":1}\n\n");
      feed.close();
      client.readThrough("\r\n0\r\n\r\n");
    }
    journal.expect("close");
    assertThatIllegalArgumentException().isThrownBy(() -> Event.retry(Duration.ofMillis(-1)));
  }

  @Test
  void anyOtherPublisherIsJsonLinesAndItsItemsAreDescribed() throws Exception {
    App.Reply rows = app.get("/rows");
    assertThat(rows.header("Content-Type")).isEqualTo("application/jsonl");
    assertThat(rows.body().lines().map(line -> App.JSON.readTree(line).get("n").asLong()))
        .hasSize(20_000)
        .isSorted();
    journal.expect("commit", "close");
    var paths = App.JSON.readTree(app.get("/openapi.json").body()).get("paths");
    assertThat(
            paths.at("/~1rows/get/responses/200/content/application~1jsonl/schema/$ref").asString())
        .endsWith("/Row");
    assertThat(paths.at("/~1idle/get/responses/200/content").propertyNames())
        .containsExactly("text/event-stream");
  }

  @Test
  void aClientThatLeavesCancelsAndClosesOnce() throws Exception {
    for (String path : List.of("/idle", "/idle-rows", "/flood")) {
      for (boolean reset : List.of(true, false)) {
        try (var client = new RawClient(app, path, "")) {
          assertThat(client.head()).contains(" 200");
          if (reset) {
            client.reset();
          }
        }
        journal.expect("commit", "cancel", "close");
      }
    }
  }

  @Test
  void aClientThatStopsReadingIsDroppedAndLittleWasProducedForIt() throws Exception {
    feeds.produced.set(0);
    try (var client = new RawClient(app, "/flood", "")) {
      journal.expect("commit", "cancel", "close");
      // What the kernel's buffers take, and one more.
      assertThat(feeds.produced.get()).isBetween(1L, 100L);
      try {
        assertThat(client.socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
            .isPositive();
      } catch (SocketException reset) {
        assertThat(reset).hasMessageContaining("reset");
      }
    }
  }

  @Test
  void aFailureCutsTheResponseOff() throws Exception {
    assertThatThrownBy(() -> app.get("/unwritable")).hasCauseInstanceOf(IOException.class);
    journal.expect("commit", "cancel", "close");
    try (var client = new RawClient(app, "/feed", "")) {
      client.head();
      feeds.opened.take().closeExceptionally(new IllegalStateException("broker down"));
      assertThatThrownBy(() -> client.readThrough("\r\n0\r\n\r\n"))
          .isInstanceOf(IOException.class)
          .hasMessageNotContaining("timed out");
    }
    journal.expect("after none", "commit", "close");
  }

  @Test
  void headSubscribesToNothingAndKeepsNoPlace() throws Exception {
    assertThat(app.call("HEAD", "/idle").header("Content-Type")).startsWith("text/event-stream");
    journal.expect("commit", "close");
    for (int i = 0; i < 2; i++) {
      assertThat(app.call("HEAD", "/blocking").status()).isEqualTo(200);
      journal.expect("commit", "stream closed", "close");
    }
  }

  @Test
  void aBlockingStreamHasItsOwnThreadUpToTheLimitAndIsInterruptedWhenItsClientGoes()
      throws Exception {
    for (int i = 0; i < 2; i++) {
      try (var client = new RawClient(app, "/blocking", "")) {
        client.readThrough(": keep-alive\n\n");
        journal.expect("commit", "reading on tenon-connection");
        assertThat(app.get("/blocking"))
            .hasToString(
                "503 {'detail':'The server has reached its limit of 1 open event streams.'}");
        journal.expect("stream closed", "rollback", "close");
      }
      journal.expect("interrupted", "stream closed", "close");
    }
  }

  @Test
  void aReaderThatHeedsNoInterruptHasItsStreamClosed() throws Exception {
    try (App own = App.start(kind, application());
        var client = new RawClient(own, "/deaf", "")) {
      client.head();
      client.reset();
      journal.expect("commit", "stream closed", "close");
    }
  }

  @Test
  void moreStreamsThanTheServerHasThreadsStallNothingAndEndAtShutdown() throws Exception {
    Container container = application(new Endpoints()).build();
    List<RawClient> clients = new ArrayList<>();
    try (App own = App.start(kind, container, (String) null)) {
      for (int i = 0; i < 440; i++) {
        clients.add(new RawClient(own, i % 2 == 0 ? "/idle" : "/blocking", ""));
        assertThat(clients.get(i).head()).contains(" 200");
      }
      assertThat(own.get("/ping")).hasToString("200 pong");
      EndpointServlet.endConnections(container);
      for (RawClient client : clients) {
        client.readThrough("0\r\n\r\n");
        client.close();
      }
      assertThat(own.get("/idle").status()).isEqualTo(503);
      for (int closes = 0; closes < 442; ) {
        closes += journal.lines.poll(20, SECONDS).equals("close") ? 1 : 0;
      }
    }
  }

  @Test
  void stoppingTheServerEndsItsStreams() throws Exception {
    App own = App.start(kind, application(new Endpoints()));
    try (var client = new RawClient(own, "/idle", "")) {
      client.head();
      own.close();
      journal.expect("commit", "cancel", "close");
    }
  }
}
