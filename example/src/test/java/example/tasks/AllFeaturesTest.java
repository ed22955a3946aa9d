package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.TestClient;
import dev.tenon.testing.TestResponse;
import dev.tenon.testing.TestSocket;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Guice modules, JPA, an interceptor, OpenTelemetry, confined scopes, a WebSocket and a job,
 * stopped under load.
 */
class AllFeaturesTest {
  private static final int CLIENTS = 6;

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final Set<String> refused = ConcurrentHashMap.newKeySet();
  private final CountDownLatch requests = new CountDownLatch(300);
  private final CountDownLatch messages = new CountDownLatch(30);

  @Test
  void sigtermLosesNoWriteAndNoConnection(@TempDir Path folder) throws Exception {
    String url =
        Objects.requireNonNullElse(
            System.getenv("TEST_POSTGRES_URL"),
            "jdbc:h2:" + folder.resolve("db") + ";DB_CLOSE_ON_EXIT=FALSE");
    try (Connection connection = DriverManager.getConnection(url);
        Statement sql = connection.createStatement()) {
      sql.execute("drop table if exists Entry; create table Entry (name varchar primary key)");
    }
    List<String> output = runUnderLoad(url);

    Set<String> stored = new HashSet<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement sql = connection.createStatement()) {
      for (ResultSet rows = sql.executeQuery("select name from Entry"); rows.next(); ) {
        stored.add(rows.getString(1));
      }
      sql.execute("drop table Entry");
    }
    assertThat(stored).containsAll(acknowledged).doesNotContainAnyElementsOf(refused);
    assertThat(output)
        .filteredOn(line -> line.startsWith("job-"))
        .isNotEmpty()
        .allMatch(stored::contains);
    assertThat(output)
        .anyMatch(line -> line.matches("borrowed 0 spans \\d{3,}"))
        .noneMatch(line -> line.contains("Exception"));
  }

  private List<String> runUnderLoad(String url) throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                AllFeaturesApp.class.getName(),
                url)
            .redirectErrorStream(true)
            .start();
    try (Jar server = new Jar(process)) {
      TestClient client = server.client().http();
      Future<List<String>> output =
          threads.submit(() -> process.inputReader(UTF_8).lines().toList());
      List<Future<?>> callers =
          new ArrayList<>(List.of(threads.submit(() -> sendMessages(client))));
      for (int i = 0; i < CLIENTS; i++) {
        String prefix = "client" + i + "-";
        callers.add(threads.submit(() -> sendRequests(client, prefix)));
      }
      requests.await();
      messages.await();
      process.toHandle().destroy();
      for (Future<?> caller : callers) {
        caller.get();
      }
      process.waitFor();
      return output.get();
    } finally {
      threads.shutdownNow();
    }
  }

  private void sendRequests(TestClient client, String prefix) {
    for (int i = 0; ; i++) {
      TestResponse answer;
      try {
        answer = client.post("/entries/" + prefix + i, null);
      } catch (AssertionError noAnswer) {
        // The port has closed, or so has a connection that was idle when the stop began.
        assertThat(noAnswer).hasCauseInstanceOf(IOException.class);
        refused.add(prefix + i);
        return;
      }
      if (answer.status() == 503) {
        assertThat(answer.headers().firstValue("Connection")).contains("close");
        refused.add(prefix + i);
        return;
      }
      assertThat(answer.expect(200).headers().firstValue("X-Stamp")).contains("seen");
      acknowledged.addAll(List.of(answer.text(), "after-" + answer.text()));
      requests.countDown();
    }
  }

  private void sendMessages(TestClient client) {
    try (TestSocket socket = client.socket("/socket")) {
      try {
        for (int i = 0; ; i++) {
          socket.send("message-" + i);
          acknowledged.add(socket.next().text());
          messages.countDown();
        }
      } catch (AssertionError | RuntimeException closed) {
        assertThat(socket.awaitClose()).isEqualTo(1001);
      }
    }
  }
}
