package example.tasks;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.lang.runtime.ObjectMethods;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Deploys the built WAR under a context path, and undeploys it from a server that keeps running.
 */
@Timeout(120)
class WarIT {
  private static final String WAR = Path.of("target/tasks.war").toAbsolutePath().toString();

  @TempDir Path folder;

  private Map<String, String> parameters(String database) {
    return Map.of(
        "ADMIN_PASSWORD",
        Tour.ADMIN_PASSWORD,
        "DATABASE_URL",
        database.equals("h2")
            ? "jdbc:h2:" + folder.resolve("tasks") + ";DB_CLOSE_ON_EXIT=FALSE"
            : Tour.postgres());
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgres"})
  void onJetty(String database) throws Exception {
    var server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    var apps = new ContextHandlerCollection();
    server.setHandler(apps);
    server.start();
    try {
      assertGone(deployOnJetty(server, apps, parameters(database)), database);
    } finally {
      server.stop();
    }
  }

  private static WeakReference<ClassLoader> deployOnJetty(
      Server server, ContextHandlerCollection apps, Map<String, String> parameters)
      throws Exception {
    var app = new WebAppContext(WAR, "/app");
    app.setThrowUnavailableOnStartupException(true);
    // Both servers share this class path, and each would find the other's WebSocket support.
    app.setAttribute("org.eclipse.jetty.containerInitializerExclusionPattern", "org\\.apache\\..*");
    parameters.forEach(app::setInitParameter);
    apps.addHandler(app);
    app.start();
    var loader = tour(server.getURI().getPort(), app.getClassLoader());
    app.stop();
    apps.removeHandler(app);
    app.destroy();
    return loader;
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgres"})
  void onTomcat(String database) throws Exception {
    var tomcat = new Tomcat();
    tomcat.setBaseDir(folder.toString());
    Files.createDirectories(folder.resolve("webapps"));
    tomcat.setPort(0);
    tomcat.setAddDefaultWebXmlToWebapp(false);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.getHost().setAutoDeploy(false);
    if (Runtime.version().feature() < 24) {
      // The setting that the manual gives for these JDKs, on which a new thread keeps the class
      // loaders of the code that caused it to start.
      tomcat.getConnector().setProperty("minSpareThreads", "40");
      tomcat.getConnector().setProperty("maxThreads", "40");
    }
    tomcat.start();
    try {
      assertGone(deployOnTomcat(tomcat, parameters(database)), database);
    } finally {
      tomcat.stop();
      tomcat.destroy();
      System.clearProperty("catalina.home");
    }
  }

  private static WeakReference<ClassLoader> deployOnTomcat(
      Tomcat tomcat, Map<String, String> parameters) throws Exception {
    var app = new org.apache.catalina.core.StandardContext();
    app.setPath("/app");
    app.setDocBase(WAR);
    var config = new org.apache.catalina.startup.ContextConfig();
    config.setDefaultWebXml(tomcat.noDefaultWebXmlPath());
    app.addLifecycleListener(config);
    ((org.apache.tomcat.util.scan.StandardJarScanner) app.getJarScanner()).setScanClassPath(false);
    app.setContainerSciFilter("org.eclipse.jetty");
    parameters.forEach(app::addParameter);
    tomcat.getHost().addChild(app);
    var loader = tour(tomcat.getConnector().getLocalPort(), app.getLoader().getClassLoader());
    tomcat.getHost().removeChild(app);
    return loader;
  }

  private static WeakReference<ClassLoader> tour(int port, ClassLoader loader) throws Exception {
    assertThat(loader.loadClass(Container.class.getName()))
        .as("the WAR runs its own copy")
        .isNotSameAs(Container.class);
    Tour.take(Client.at("http://127.0.0.1:" + port + "/app"));
    assertThat(ownThreads())
        .anyMatch(name -> name.startsWith("HikariPool"))
        .anyMatch(name -> name.startsWith("tenon-task"));
    return new WeakReference<>(loader);
  }

  private static List<String> ownThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.matches("(HikariPool|tenon|H2|MVStore).*"))
        .toList();
  }

  private record Pair(String text) {}

  /**
   * JDK 17 caches the type of the last record component that it compared, hashed or printed, in any
   * class loader. The next record takes its place, so this is no leak of the WAR's making.
   */
  private static void displaceRecordCaches() {
    try {
      var lookup = MethodHandles.lookup();
      for (String method : List.of("equals", "hashCode", "toString")) {
        ObjectMethods.bootstrap(
            lookup,
            method,
            MethodHandle.class,
            Pair.class,
            "text",
            lookup.findGetter(Pair.class, "text", String.class));
      }
    } catch (Throwable e) {
      throw new LinkageError("ObjectMethods", e);
    }
  }

  /** The pool's threads end only if its singleton was closed. */
  private static void assertGone(WeakReference<ClassLoader> loader, String database) {
    // PostgreSQL's driver keeps a cleaner thread of its own for 30 seconds, and with it the loader.
    boolean collectable = database.equals("h2");
    displaceRecordCaches();
    for (long end = System.nanoTime() + SECONDS.toNanos(15);
        System.nanoTime() < end
            && (!ownThreads().isEmpty() || (collectable && !loader.refersTo(null))); ) {
      System.gc();
    }
    assertThat(ownThreads()).isEmpty();
    if (collectable) {
      assertThat(loader.get()).isNull();
    }
  }
}
