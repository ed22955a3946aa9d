package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Container;
import dev.tenon.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Requests that are read and answered through the listeners of non-blocking I/O. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
class NonBlockingTest {
  @Parameter WebServer.Kind kind;

  private final BlockingQueue<Probe> made = new LinkedBlockingQueue<>();
  private final Container container = Probe.app(made).build();
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Throwable> resolvingAtEnd = new CompletableFuture<>();
  private volatile Work work;
  private volatile Reaction reaction = Reaction.COMPLETE;
  private WebServer server;

  private interface Work {
    void run(Call call) throws IOException;
  }

  /** What a listener's {@code onError} does, and the status that the client then gets. */
  enum Reaction {
    COMPLETE(500),
    NOTHING(500),
    THROW(500),
    SET_STATUS(400),
    DISPATCH_TO_ERROR(409),
    DISPATCH_TO_SUCCESS(500);

    final int status;

    Reaction(int status) {
      this.status = status;
    }
  }

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    server =
        WebServer.start(
            kind,
            folder,
            false,
            (classes, context) -> {
              WebServer.addScopeFilter(context, container);
              WebServer.addServlet(context, "/io", true, (q, r) -> work.run(new Call(q, r)));
              WebServer.addServlet(context, "/conflict", true, (q, r) -> r.setStatus(409));
              WebServer.addServlet(context, "/fine", true, (q, r) -> r.setStatus(200));
            });
  }

  @AfterEach
  void stop() {
    server.close();
    container.close();
  }

  @Test
  void aLargeBodyGoesInAndOutWithTheScopeCurrent() throws Exception {
    String body = Exits.BIG.repeat(20);
    work =
        call -> {
          var unanswered = new AtomicInteger();
          call.read(
              c -> unanswered.addAndGet(c.drain()),
              c ->
                  c.write(
                      same -> {
                        while (c.out.isReady()) {
                          if (unanswered.getAndAdd(-Exits.BIG.length()) == 0) {
                            c.context.complete();
                            return;
                          }
                          c.out.print(Exits.BIG);
                        }
                      }));
        };
    assertThat(send("/io", body).body().length()).isEqualTo(body.length());
    assertThat(made.take().outcome()).isEqualTo("success");
    assertThat(catchThrowable(() -> send("/io?failCommit", body))).isInstanceOf(IOException.class);
    assertThat(made.take().outcome()).isEqualTo("success");
    assertThat(heard).doesNotContain("no scope");
  }

  @ParameterizedTest
  @EnumSource
  void aListenerThatThrowsFailsTheRequest(Reaction chosen) throws Exception {
    reaction = chosen;
    Work boom =
        call -> {
          throw new IOException("boom");
        };
    Work drainAndBoom =
        call -> {
          call.drain();
          boom.run(call);
        };
    for (Work faulty :
        List.<Work>of(
            call -> call.read(Call::drain, c -> c.write(boom)),
            call -> call.read(Call::drain, boom),
            call -> call.read(drainAndBoom, c -> heard.add("went on")))) {
      heard.clear();
      work = faulty;
      assertThat(send("/io", "abc").statusCode()).isEqualTo(chosen.status);
      assertThat(made.take().outcome()).isEqualTo("IOException");
      assertThat(heard).containsExactly("onError");
    }
  }

  @Test
  void aListenerThatThrowsAfterCompleteCommitsNothing() throws Exception {
    work =
        call ->
            call.write(
                c -> {
                  c.context.complete();
                  throw new IllegalArgumentException("boom");
                });
    assertThat(send("/io", "").statusCode()).isEqualTo(500);
    assertThat(made.take().outcome()).isEqualTo("IllegalArgumentException");
  }

  @Test
  void aListenerThatThrowsAfterTheHeadersAbortsTheResponse() throws Exception {
    work =
        call -> {
          call.response.flushBuffer();
          call.write(
              c -> {
                throw new IOException("boom");
              });
        };
    assertThat(catchThrowable(() -> send("/io", ""))).isInstanceOf(IOException.class);
    assertThat(made.take().outcome()).isEqualTo("IOException");
  }

  @ParameterizedTest
  @EnumSource(names = {"COMPLETE", "NOTHING"})
  void anUploadThatIsCutOffCommitsNothing(Reaction chosen) throws Exception {
    reaction = chosen;
    var reading = new CountDownLatch(1);
    work =
        call ->
            call.read(
                c -> {
                  c.drain();
                  reading.countDown();
                },
                c -> c.context.complete());
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket
          .getOutputStream()
          .write("PUT /io HTTP/1.1\r\nHost: x\r\nContent-Length: 100\r\n\r\nabc".getBytes(UTF_8));
      assertThat(reading.await(20, SECONDS)).isTrue();
    }
    assertThat(made.take().outcome()).endsWith("Exception");
  }

  @ParameterizedTest
  @EnumSource(names = {"COMPLETE", "NOTHING"})
  void aDownloadThatIsCutOffFailsTheRequest(Reaction chosen) throws Exception {
    reaction = chosen;
    work =
        call ->
            call.write(
                c -> {
                  while (c.out.isReady()) {
                    c.out.print(Exits.BIG);
                  }
                });
    server.walkAway("/io");
    assertThat(made.take().outcome()).endsWith("Exception");
  }

  @Test
  void theScopeIsClosedWhenAsyncListenersHearOfCompletion() throws Exception {
    work = call -> call.write(c -> c.context.complete());
    assertThat(send("/io", "").statusCode()).isEqualTo(200);
    assertThat(resolvingAtEnd.get(20, SECONDS)).hasMessageContaining("The scope is closed");
  }

  /** A new client each time, as an error may end the connection. */
  private HttpResponse<String> send(String path, String body) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(server.request(path), (name, value) -> true)
                .PUT(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  /** One async request, which never times out. */
  private final class Call implements AsyncListener {
    final HttpServletResponse response;
    final AsyncContext context;
    final ServletInputStream in;
    final ServletOutputStream out;
    private final Scope scope;

    Call(HttpServletRequest request, HttpServletResponse response) throws IOException {
      this.response = response;
      scope = ScopeFilter.scopeOf(request);
      scope.get(Probe.class);
      context = request.startAsync();
      context.setTimeout(0);
      context.addListener(this);
      in = request.getInputStream();
      out = response.getOutputStream();
    }

    int drain() throws IOException {
      byte[] buffer = new byte[8192];
      int total = 0;
      for (int count; in.isReady() && (count = in.read(buffer)) >= 0; ) {
        total += count;
      }
      return total;
    }

    void read(Work onData, Work atEnd) {
      in.setReadListener(new Listener(this, onData, atEnd));
    }

    void write(Work onReady) {
      out.setWriteListener(new Listener(this, onReady, onReady));
    }

    void run(Work step) throws IOException {
      checkScope();
      step.run(this);
    }

    private void checkScope() {
      if (catchThrowable(() -> assertThat(container.currentScope()).isSameAs(scope)) != null) {
        heard.add("no scope");
      }
    }

    void react(Throwable failure) {
      checkScope();
      heard.add("onError");
      switch (reaction) {
        case COMPLETE -> context.complete();
        case NOTHING -> {}
        case THROW -> throw new IllegalStateException("again", failure);
        case SET_STATUS -> response.setStatus(400);
        case DISPATCH_TO_ERROR -> context.dispatch("/conflict");
        case DISPATCH_TO_SUCCESS -> context.dispatch("/fine");
      }
    }

    @Override
    public void onComplete(AsyncEvent event) {
      resolvingAtEnd.complete(catchThrowable(() -> container.currentScope().get(Probe.class)));
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }

  private record Listener(Call call, Work onReady, Work atEnd)
      implements ReadListener, WriteListener {
    @Override
    public void onDataAvailable() throws IOException {
      call.run(onReady);
    }

    @Override
    public void onAllDataRead() throws IOException {
      call.run(atEnd);
    }

    @Override
    public void onWritePossible() throws IOException {
      call.run(onReady);
    }

    @Override
    public void onError(Throwable failure) {
      call.react(failure);
    }
  }
}
