package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;

/** On Tomcat, a stream is written only where a failed write cannot reach another connection. */
class TomcatStreamTest {
  private final SubmissionPublisher<Event> feed = new SubmissionPublisher<>(Runnable::run, 16);
  private final Journal journal = new Journal();
  private final Set<Boolean> writesInCallback = ConcurrentHashMap.newKeySet();

  record Routes(Flow.Publisher<Event> feed) {
    @Get("/feed")
    Flow.Publisher<Event> follow() {
      return feed;
    }
  }

  private final class Spy extends HttpServletResponseWrapper {
    Spy(ServletResponse response) {
      super((HttpServletResponse) response);
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
      ServletOutputStream server = super.getOutputStream();
      return new ServletOutputStream() {
        @Override
        public void write(int value) throws IOException {
          writesInCallback.add(
              StackWalker.getInstance()
                  .walk(
                      frames ->
                          frames.anyMatch(
                              frame ->
                                  frame.getClassName().startsWith("org.apache.coyote.")
                                      && frame.getMethodName().equals("onWritePossible"))));
          server.write(value);
        }

        @Override
        public void flush() throws IOException {
          server.flush();
        }

        @Override
        public boolean isReady() {
          return server.isReady();
        }

        @Override
        public void setWriteListener(WriteListener listener) {
          server.setWriteListener(listener);
        }
      };
    }
  }

  private final class Listener implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      journal.add("complete");
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
      journal.add("new cycle");
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}
  }

  private Container container() {
    return App.with(new Endpoints().controller(Routes.class))
        .addInstance(new Key<Flow.Publisher<Event>>() {}, feed)
        .build();
  }

  private void follow(App app) throws IOException {
    try (var client = new RawClient(app, "/feed", "")) {
      client.head();
      for (int i = 0; i < 50; i++) {
        feed.submit(new Event("item " + i));
        client.readThrough("data: item " + i + "\n\n");
      }
      feed.close();
      client.readThrough("\r\n0\r\n\r\n");
    }
  }

  @Test
  void itemsFromOtherThreadsAreWrittenInTheCallbackUnnoticedByFilters() throws Exception {
    try (App app =
        App.start(
            App.Kind.TOMCAT,
            container(),
            null,
            context -> {
              var filter =
                  context.addFilter(
                      "spy",
                      (request, response, chain) -> {
                        journal.add("filter");
                        chain.doFilter(request, new Spy(response));
                        request.getAsyncContext().addListener(new Listener());
                      });
              filter.setAsyncSupported(true);
              filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), true, "/*");
            })) {
      follow(app);

      journal.expect("filter", "complete");
      assertThat(writesInCallback).containsExactly(true);
    }
  }

  @Test
  void aStreamWorksWithAScopeFilterThatMissesAsyncDispatches() throws Exception {
    try (App app = App.start(App.Kind.TOMCAT, container(), EnumSet.of(DispatcherType.REQUEST))) {
      follow(app);
    }
  }
}
