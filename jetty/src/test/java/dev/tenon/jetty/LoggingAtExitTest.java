package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import java.io.BufferedReader;
import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class LoggingAtExitTest {
  private static final Logger LOG = Logger.getLogger("shop");

  static final class Pool implements AutoCloseable {
    @Override
    public void close() {
      // Gives the hook that resets logging its turn first.
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        while (thread.getName().equals("Logging-Cleaner")
            && thread.getState() != Thread.State.WAITING
            && thread.isAlive()) {
          Thread.onSpinWait();
        }
      }
      LOG.fine("pool closed");
    }
  }

  public static void main(String[] arguments) {
    var console = new ConsoleHandler();
    console.setLevel(Level.FINE);
    LOG.addHandler(console);
    LOG.setLevel(Level.FINE);
    TenonServer.of(Container.builder().addSingleton(Pool.class).eager(Pool.class)).port(0).start();
  }

  @Test
  void whatIsLoggedAfterSigtermIsWritten() throws Exception {
    Process jvm =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                System.getProperty("java.class.path"),
                LoggingAtExitTest.class.getName())
            .redirectErrorStream(true)
            .start();
    BufferedReader output = jvm.inputReader(UTF_8);
    assertThat(output.readLine()).startsWith("Listening");
    jvm.toHandle().destroy();
    assertThat(output.lines()).anyMatch(line -> line.endsWith("pool closed"));
  }
}
