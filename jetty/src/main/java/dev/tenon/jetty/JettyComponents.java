package dev.tenon.jetty;

import dev.tenon.internal.support.Log;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.security.KeyStore;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.CustomRequestLog;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.VirtualThreads;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** A Jetty with all that needs no container. It has not started, so it holds no thread. */
record JettyComponents(
    Server server,
    ServerConnector connector,
    GracefulHandler requests,
    ServletContextHandler context) {
  /**
   * Jetty's usual formats show the query, the user and the referrer, and each can hold a
   * credential.
   */
  private static final String ACCESS_FORMAT = "%{client}a \"%m %U %H\" %s %O %{ms}T ms";

  static JettyComponents assemble(
      ServerSocketChannel bound, @Nullable KeyStore keys, ServerOptions options)
      throws IOException {
    Server server = new Server(threads(options));
    ServletContextHandler context = ServletContextFactory.newContext(options);
    GracefulHandler requests = new ClosingGracefulHandler(content(context, options));
    server.setHandler(
        options.origins.isEmpty() ? requests : CorsSupport.wrap(requests, options.origins));
    server.setErrorHandler(new JsonErrorHandler());
    if (options.accessLog) {
      System.Logger log = System.getLogger("dev.tenon.access");
      server.setRequestLog(
          new CustomRequestLog(line -> log.log(System.Logger.Level.INFO, line), ACCESS_FORMAT));
    }
    return new JettyComponents(
        server, ConnectorFactory.connector(server, bound, keys, options), requests, context);
  }

  private static Handler content(ServletContextHandler context, ServerOptions options) {
    Handler content = new BodyBufferingHandler(context, options);
    if (!options.folders.isEmpty()) {
      content =
          new StaticFilesHandler(
              options.folders.stream()
                  .map(folder -> folder.withPrefix(options.pathPrefix))
                  .toList(),
              context,
              content);
    }
    if (options.behindProxy || !options.pathPrefix.isEmpty()) {
      content = new PathPrefixHandler(content, options);
    }
    return options.gzip ? GzipSupport.wrap(content) : content;
  }

  private static QueuedThreadPool threads(ServerOptions options) {
    QueuedThreadPool pool = new QueuedThreadPool();
    pool.setName("tenon-http");
    if (!options.virtualThreads) {
      return pool;
    }
    if (!VirtualThreads.areSupported()) {
      Log.JETTY.warn("Virtual threads need JDK 21. A pool serves instead.");
      return pool;
    }
    Executor virtual = VirtualThreads.getNamedVirtualThreadsExecutor("tenon-http-");
    pool.setVirtualThreadsExecutor(virtual);
    pool.addEventListener(
        new LifeCycle.Listener() {
          // The pool interrupts only its own threads.
          @Override
          public void lifeCycleStopping(LifeCycle stopping) {
            if (virtual instanceof ExecutorService service) {
              service.shutdownNow();
            }
          }
        });
    return pool;
  }
}
