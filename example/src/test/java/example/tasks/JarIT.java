package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the built jar as a process. */
@Timeout(120)
class JarIT {
  private static Process start(Map<String, String> environment) throws IOException {
    var builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar",
                "target/tasks.jar")
            .redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.matches("(DATABASE|ADMIN|JWT)_.*"));
    builder.environment().putAll(environment);
    return builder.start();
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgres"})
  void servesAndStopsCleanly(String database) throws Exception {
    Process app =
        start(
            Map.of(
                "PORT",
                "0",
                "ADMIN_PASSWORD",
                Tour.ADMIN_PASSWORD,
                "DATABASE_URL",
                database.equals("h2") ? "" : Tour.postgres()));
    try (BufferedReader output = app.inputReader(UTF_8)) {
      Tour.take(
          output
              .lines()
              .filter(line -> line.startsWith("Listening on "))
              .findFirst()
              .orElseThrow()
              .substring("Listening on ".length()));
      app.toHandle().destroy();
      assertThat(output.lines()).contains("Stopped.");
    } finally {
      app.destroyForcibly();
    }
  }

  @ParameterizedTest
  @CsvSource({"PORT,eighty", "JWT_SECRET,short"})
  void aBadSettingIsNamed(String name, String value) throws Exception {
    Process app =
        start(name.equals("PORT") ? Map.of(name, value) : Map.of(name, value, "PORT", "0"));
    assertThat(new String(app.getInputStream().readAllBytes(), UTF_8))
        .contains("Cannot start: " + name);
    assertThat(app.waitFor()).isEqualTo(1);
  }
}
