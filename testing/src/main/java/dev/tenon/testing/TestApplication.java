package dev.tenon.testing;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.jetty.TenonServer;
import dev.tenon.servlet.BackgroundTasks;
import dev.tenon.servlet.ServletModule;
import java.net.URI;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** A container, served or not. Only this class calls Tenon's web modules, which may be absent. */
record TestApplication(Container container, @Nullable URI uri, Runnable stop)
    implements AutoCloseable {
  static TestApplication build(ContainerBuilder services) {
    // An application written for TenonServer leaves this module to it.
    if (hasJetty() && !services.isRegistered(Key.of(BackgroundTasks.class))) {
      services.install(new ServletModule());
    }
    Container container = services.build();
    return new TestApplication(container, null, container::close);
  }

  static TestApplication serve(
      ContainerBuilder services, List<Consumer<TenonServer.Builder>> serverSettings) {
    if (!hasJetty()) {
      throw new ExtensionConfigurationException(
          "A test that takes a TestClient needs the dependency dev.tenon:tenon-jetty.");
    }
    TenonServer.Builder builder = TenonServer.of(services);
    for (Consumer<TenonServer.Builder> settings : serverSettings) {
      settings.accept(builder);
    }
    TenonServer server = builder.host("127.0.0.1").port(0).start();
    return new TestApplication(server.container(), server.uri(), server::close);
  }

  private static boolean hasJetty() {
    try {
      Class.forName("dev.tenon.jetty.TenonServer", false, TestApplication.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  @Override
  public void close() {
    stop.run();
  }
}
