package dev.tenon.jetty;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.internal.support.ErrorRenderer;
import dev.tenon.servlet.ScopeFilter;
import dev.tenon.servlet.ServletModule;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.security.KeyStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.FutureTask;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.slf4j.LoggerFactory;

/** Puts a server together and starts it. */
final class ServerLauncher {
  /** Held, since a logger that is collected forgets its level. */
  private static final Logger JETTY_LOG = Logger.getLogger("org.eclipse.jetty");

  private ServerLauncher() {}

  static TenonServer start(ContainerBuilder services, ServerOptions options) {
    // Undone, last first, if the start fails.
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      // Before anything is built, and on this thread, so that its error stays one line.
      KeyStore keys = options.tls == null ? null : options.tls.load();
      // First, so that a second copy of the application opens and migrates nothing.
      ServerSocketChannel bound = ConnectorFactory.bind(options);
      opened.push(bound);
      prepareLog();
      // Loading Jetty takes about as long as building the container.
      FutureTask<JettyComponents> assembly =
          new FutureTask<>(() -> JettyComponents.assemble(bound, keys, options));
      new Thread(assembly, "tenon-start").start();
      Container container = services.install(new ServletModule()).build();
      opened.push(container);
      JettyComponents jetty = assembly.get();
      opened.push(jetty.server()::stop);

      ScopeFilter filter = new ScopeFilter(container);
      ServletContextFactory.map(jetty.context(), filter, container, options.origins);
      ErrorRenderer.of(container).ifPresent(jetty.server()::addBean);
      for (TenonServer.JettyHook hook : options.hooks) {
        hook.configure(jetty.server(), jetty.context(), container);
      }
      jetty.server().start();
      GracefulShutdown shutdown =
          new GracefulShutdown(
              jetty.server(), jetty.requests(), filter, container, options.stopTimeout);
      URI uri = ConnectorFactory.uri(jetty.connector(), options.pathPrefix);
      shutdown.registerExitHook();
      System.out.println(
          "Listening on " + uri.getScheme() + "://" + uri.getRawAuthority() + options.pathPrefix);
      return new TenonServer(uri, container, shutdown);
    } catch (RuntimeException | Error failure) {
      undo(opened, failure);
      throw failure;
    } catch (Exception failure) {
      undo(opened, failure);
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new IllegalStateException("The server could not start: " + failure, failure);
    }
  }

  private static void undo(Deque<AutoCloseable> opened, Throwable cause) {
    for (AutoCloseable part : opened) {
      try {
        part.close();
      } catch (Exception also) {
        cause.addSuppressed(also);
      }
    }
  }

  private static void prepareLog() {
    if (JETTY_LOG.getLevel() == null) {
      JETTY_LOG.setLevel(Level.WARNING);
    }
    // SLF4J complains if a second thread logs while the first sets it up.
    var unused = LoggerFactory.getILoggerFactory();
  }
}
