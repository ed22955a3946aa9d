package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Factory;
import dev.tenon.servlet.BackgroundTasks;
import dev.tenon.servlet.ServletModule;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.Test;

/** Sends SIGTERM to the application while it has background tasks that never end. */
class ShutdownTest {
  static final class Stuck {
    public static void main(String[] arguments) {
      Main.run(
          Container.builder()
              .install(new TaskApp(name -> null))
              .override(
                  HealthController.class,
                  Factory.of(Handle.class, BackgroundTasks.class, Stuck::health)),
          new ServletModule().drainTimeout(Duration.ofMillis(50)));
    }

    static HealthController health(Handle database, BackgroundTasks tasks) {
      tasks.add(
          scope -> {
            System.out.println("Waiting.");
            new CountDownLatch(1).await();
          });
      tasks.add(scope -> {});
      return new HealthController(database);
    }
  }

  @Test
  void lostTasksAreReportedAndSetTheExitStatus() throws Exception {
    var builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Stuck.class.getName())
            .redirectErrorStream(true);
    builder.environment().put("PORT", "0");
    Process app = builder.start();
    try (BufferedReader output = app.inputReader(UTF_8)) {
      Client.at(await(output, "Listening on ")).text(200, "GET", "/health", "");
      await(output, "Waiting.");
      app.toHandle().destroy();
      assertThat(output.lines().toList())
          .anyMatch(line -> line.startsWith("SEVERE: Background tasks abandoned: 2."))
          .contains("Stopped, but background tasks were lost: 2.")
          .doesNotContain("Stopped.");
      assertThat(app.waitFor()).isEqualTo(1);
    } finally {
      app.destroyForcibly();
    }
  }

  private static String await(BufferedReader output, String start) {
    return output
        .lines()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow()
        .substring(start.length());
  }
}
