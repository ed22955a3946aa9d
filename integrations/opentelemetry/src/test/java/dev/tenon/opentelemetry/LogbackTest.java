package dev.tenon.opentelemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.jetty.TenonServer;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Here, because this module's tests have Logback beside tenon-jetty. */
class LogbackTest {
  public static void main(String[] arguments) {
    TenonServer.of(dev.tenon.Container.builder()).port(0).start().close();
    System.out.println(org.slf4j.LoggerFactory.getLogger("app").getClass().getName());
  }

  @ParameterizedTest
  @CsvSource({
    "false, none, ch.qos.logback.classic.Logger",
    "true, none, ch.qos.logback.classic.Logger",
    "false, logback, dev.tenon.jetty.internal.JulLogger"
  })
  void anApplicationsProviderWinsInSilence(boolean reversed, String without, String logger)
      throws Exception {
    List<String> path =
        new ArrayList<>(
            List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
    path.removeIf(entry -> new File(entry).getName().startsWith(without));
    if (reversed) {
      Collections.reverse(path);
    }
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                String.join(File.pathSeparator, path),
                LogbackTest.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(process.inputReader(UTF_8).lines())
        .contains(logger)
        .noneMatch(line -> line.startsWith("SLF4J"));
  }
}
