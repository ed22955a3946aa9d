package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Container;
import dev.tenon.Scope;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(WebServer.Kind.class)
class BackgroundTasksTest extends SetupFixture {
  private static BackgroundTasks tasks(HttpServletRequest request) {
    return ScopeFilter.scopeOf(request).get(BackgroundTasks.class);
  }

  @Test
  void tasksRunAfterASuccessfulResponseInOrderEachInItsOwnScope() throws Exception {
    var answered = new CountDownLatch(1);
    var scopes = ConcurrentHashMap.<Scope>newKeySet();
    try (WebServer server =
        serve(
            Probe.app(made).build(),
            (q, r) -> {
              Probe probe = ScopeFilter.scopeOf(q).get(Probe.class);
              tasks(q)
                  .add(
                      scope -> {
                        answered.await();
                        scopes.add(scope);
                        log.add("first, closes " + probe.closes);
                        throw new IOException("stops no other");
                      });
              tasks(q)
                  .add(
                      scope -> {
                        scopes.add(scope);
                        scope.get(BackgroundTasks.class).add(next -> log.add("follow-up"));
                        log.add("second");
                      });
              if (q.getParameter("failScope") != null) {
                ScopeFilter.scopeOf(q).fail(new Exception());
              }
              r.setStatus(q.getParameter("refuse") != null ? 400 : 200);
            })) {
      for (String query : List.of("refuse", "failCommit", "failScope")) {
        post(server, "/?" + query);
      }
      assertThat(post(server, "/")).isEqualTo("200 ");
      answered.countDown();
      assertThat(log.take()).isEqualTo("first, closes 1");
    }
    assertThat(log).containsExactly("second", "follow-up");
    assertThat(scopes).hasSize(2);
  }

  @Test
  void aFullQueueRunsTasksOnTheRequestsThreadAfterTheResponse() throws Exception {
    var answered = new CountDownLatch(1);
    var parked = new LinkedBlockingQueue<Runnable>();
    Container container =
        Probe.app(made)
            .install(new ServletModule().taskCapacity(1).taskExecutor(parked::add))
            .build();
    try (WebServer server =
        serve(
            container,
            (q, r) -> {
              String name = q.getQueryString();
              tasks(q)
                  .add(
                      scope -> {
                        answered.await();
                        log.add(name);
                      });
            })) {
      post(server, "/?queued");
      Runnable queued = parked.take();
      assertThat(post(server, "/?overflow")).isEqualTo("200 ");
      answered.countDown();
      assertThat(log.take()).isEqualTo("overflow");
      queued.run();
      assertThat(log.take()).isEqualTo("queued");
    }
  }

  @Test
  void shutdownGivesUpOnATaskAfterTheStatedTime() throws Exception {
    var abandoned = new LinkedBlockingQueue<Integer>();
    Container container =
        Probe.app(made)
            .install(
                new ServletModule()
                    .drainTimeout(Duration.ofMillis(50))
                    .onAbandonedTasks(abandoned::add))
            .build();
    try (WebServer server =
        serve(
            container,
            (q, r) ->
                tasks(q)
                    .add(
                        scope -> {
                          log.add("started");
                          log.add(
                              catchThrowable(new CountDownLatch(1)::await)
                                  .getClass()
                                  .getSimpleName());
                        }))) {
      post(server, "/");
      assertThat(log.take()).isEqualTo("started");
      container.close();
      assertThat(log.take()).isEqualTo("InterruptedException");
    }
    assertThat(abandoned).containsExactly(1);
  }

  @Test
  void shutdownAlsoCountsTheTasksOnARequestsThread() throws Exception {
    var abandoned = new LinkedBlockingQueue<Integer>();
    var stopped = new CountDownLatch(1);
    Container container =
        Probe.app(made)
            .install(
                new ServletModule()
                    .taskCapacity(0)
                    .drainTimeout(Duration.ofMillis(50))
                    .onAbandonedTasks(abandoned::add))
            .build();
    try (WebServer server =
        serve(
            container,
            (q, r) ->
                tasks(q)
                    .add(
                        scope -> {
                          log.add("started");
                          stopped.await();
                        }))) {
      post(server, "/");
      assertThat(log.take()).isEqualTo("started");
      container.close();
      stopped.countDown();
    }
    assertThat(abandoned).containsExactly(1);
  }
}
