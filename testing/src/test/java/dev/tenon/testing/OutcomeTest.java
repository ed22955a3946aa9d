package dev.tenon.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.tenon.*;
import dev.tenon.Container;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.testing.Notes.*;
import java.io.IOException;
import java.net.ConnectException;
import java.util.*;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.*;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs sample tests on JUnit's engine, and looks at what they leave behind. */
class OutcomeTest {
  /** The message of each test that failed, by its name. */
  static Map<String, String> run(Class<?> sample, int tests) {
    String parallel = "junit.jupiter.execution.parallel.";
    var events =
        EngineTestKit.engine("junit-jupiter")
            .selectors(selectClass(sample))
            // A fork-join pool may leave a task queued behind one that blocks.
            .configurationParameter(parallel + "config.executor-service", "WORKER_THREAD_POOL")
            .configurationParameters(
                Map.of(
                    parallel + "enabled", "true",
                    parallel + "mode.default", "concurrent",
                    parallel + "config.strategy", "fixed",
                    parallel + "config.fixed.parallelism", "4"))
            .execute()
            .testEvents();
    assertThat(events.finished().count()).isEqualTo(tests);
    Map<String, String> failures = new HashMap<>();
    events.failed().stream()
        .forEach(
            event ->
                failures.put(
                    event.getTestDescriptor().getDisplayName().replaceFirst("\\(.*", ""),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow()
                        .getMessage()));
    return failures;
  }

  static class Transactions {
    @RegisterExtension
    static final TenonExtension APP = TenonExtension.of(Notes.services("outcome"));

    @Test
    void rolledBack(Notes notes) throws Exception {
      notes.add("rolled back");
      assertThat(notes.texts()).contains("rolled back");
    }

    @Test
    @Commit
    void committed(Notes notes) throws Exception {
      assertThat(notes.add("committed")).isEqualTo("mailed committed");
    }

    @Test
    @Commit
    void failed(Notes notes) throws Exception {
      notes.add("failed");
      throw new AssertionError("on purpose");
    }

    @Test
    void requested(TestClient client) {
      client.post("/notes", new Note("requested")).expect(201);
    }

    @Nested
    @Commit
    class Whole {
      @BeforeEach
      void setUp(Notes notes) throws Exception {
        notes.add("set up");
      }

      @Test
      void sharesTheScopeOfItsSetUp(Notes notes) throws Exception {
        assertThat(notes.texts()).contains("set up");
      }
    }
  }

  @Test
  void onlyWhatAsksForItAndPassesIsCommitted() throws Exception {
    new Database("outcome").texts();
    assertThat(run(Transactions.class, 5)).isEqualTo(Map.of("failed", "on purpose"));
    assertThat(new Database("outcome").texts()).isEqualTo("committed,requested,set up");
  }

  static class Together {
    static final CyclicBarrier ALL = new CyclicBarrier(3);
    static final Queue<TestClient> CLIENTS = new ConcurrentLinkedQueue<>();
    static final Queue<Container> CONTAINERS = new ConcurrentLinkedQueue<>();

    @RegisterExtension
    static final TenonExtension APP = TenonExtension.of(Notes.services("together"));

    final String own = UUID.randomUUID().toString();
    @Replace final Mailer mailer = text -> own;

    @RepeatedTest(3)
    void atOnce(Container container, Scope scope, TestClient client) throws Exception {
      CLIENTS.add(client);
      CONTAINERS.add(container);
      ALL.await(60, SECONDS);
      assertThat(client.post("/notes", new Note("a")).json(Note.class).text()).isEqualTo(own);
      assertThat(container.currentScope()).isSameAs(scope);
    }
  }

  @Test
  void testsRunInParallelAndLeaveNothingOpen() throws Exception {
    new Database("together").texts();
    assertThat(run(Together.class, 3)).isEmpty();
    assertThat(Together.CLIENTS)
        .allSatisfy(
            client ->
                assertThatThrownBy(() -> client.get("/"))
                    .hasCauseInstanceOf(ConnectException.class));
    assertThat(Together.CONTAINERS)
        .allSatisfy(
            container ->
                assertThatThrownBy(container::openScope).isInstanceOf(ResolutionException.class));
  }

  record Doomed(Teardown teardown) {
    Doomed {
      teardown.onComplete(
          failure -> {
            throw new IllegalStateException("disk full", new IOException());
          });
    }
  }

  static class Mistakes {
    @RegisterExtension
    final TenonExtension app =
        TenonExtension.of(Notes.services("mistakes").addScoped(Doomed.class));

    @Test
    @Commit
    void commitThrows(Doomed doomed) {}

    @Nested
    class Unset {
      @Replace Mailer mailer;

      @Test
      void unset(Notes notes) {}
    }

    @Nested
    class Unknown {
      @Replace final Runnable other = () -> {};

      @Test
      void unknown(Notes notes) {}
    }

    @Nested
    class Late {
      @Replace Mailer mailer = text -> "first";

      @BeforeEach
      void setUp(Scope scope) {
        mailer = text -> "second";
      }

      @Test
      void late() {}
    }

    @Nested
    class Early {
      Early(Scope scope) {}

      @Test
      void early() {}
    }
  }

  @Test
  void mistakesAreNamed() {
    Map<String, String> failures = run(Mistakes.class, 5);
    assertThat(failures.get("commitThrows")).isEqualTo("disk full");
    assertThat(failures.get("unset")).contains("The @Replace field Unset.mailer is null.");
    assertThat(failures.get("unknown")).contains("Nothing is registered for Runnable");
    assertThat(failures.get("late")).contains("Late.mailer was assigned after");
    assertThat(failures.get("early")).contains("Each test has its own Scope.");
  }
}
