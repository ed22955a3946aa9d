package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starts an application with one library replaced by a real release that is too old. */
class MinimumVersionsTest {
  public static class Application implements Runnable {
    @Get("/")
    int route(@Query @jakarta.validation.constraints.Min(1) int page) {
      return page;
    }

    @Override
    public void run() {
      ContainerBuilder services =
          Container.builder().install(new Endpoints().controller(Application.class));
      var unused = TenonExtension.of(services);
      TenonServer.of(services).port(0).start().close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "jetty-server, Jetty 12.1",
    "jackson-databind, Jackson 3.1",
    "jackson-annotations, jackson-annotations 2.21",
    "hibernate-validator, Hibernate Validator 8.0",
    "junit-jupiter-api, JUnit 5.10"
  })
  void theErrorNamesTheMinimum(String artifact, String minimum) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      boolean replaced = new File(entry).getName().matches(artifact + "-\\d.*");
      path.add(
          (replaced ? Path.of("target", "too-old", artifact + ".jar") : Path.of(entry))
              .toUri()
              .toURL());
    }
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (var loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      Runnable application =
          (Runnable) loader.loadClass(Application.class.getName()).getConstructor().newInstance();

      assertThatThrownBy(application::run)
          .hasMessageContaining("Tenon needs " + minimum + " or later");
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }
}
