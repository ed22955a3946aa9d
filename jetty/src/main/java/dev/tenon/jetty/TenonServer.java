package dev.tenon.jetty;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.internal.support.Origins;
import dev.tenon.internal.support.Versions;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;

/**
 * A running Jetty that serves a container's endpoints, and owns that container. It stops at {@link
 * #close()} or when the JVM exits, as on SIGTERM. Safe for use by several threads.
 *
 * <pre>{@code
 * TenonServer.of(Container.builder().install(new Endpoints().controller(Links.class))).start();
 * }</pre>
 */
public final class TenonServer implements AutoCloseable {
  private final URI uri;
  private final Container container;
  private final GracefulShutdown shutdown;

  TenonServer(URI uri, Container container, GracefulShutdown shutdown) {
    this.uri = uri;
    this.container = container;
    this.shutdown = shutdown;
  }

  /**
   * Begins to set up a server for what {@code services} holds now. That builder is left as it is. A
   * default {@link dev.tenon.servlet.ServletModule} is added unless it has one.
   */
  public static Builder of(ContainerBuilder services) {
    Versions.require(
        "Jetty 12.1", "org.eclipse.jetty.server.handler.EagerContentHandler", TenonServer.class);
    return new Builder(requireNonNull(services, "services").copy());
  }

  /**
   * Returns the URL, such as {@code http://127.0.0.1:8080/}, with the port that was bound and the
   * path prefix.
   */
  public URI uri() {
    return uri;
  }

  /** Returns the container, which this server closes. */
  public Container container() {
    return container;
  }

  /** Waits until the server has stopped and its container is closed. */
  public void join() throws InterruptedException {
    shutdown.await();
  }

  /**
   * Stops accepting, ends streams and WebSockets, lets requests in flight finish, waits for
   * background tasks, and closes the container. Before the container's own teardown that takes at
   * most the {@linkplain Builder#stopTimeout stop timeout}, the tasks' {@linkplain
   * dev.tenon.servlet.ServletModule#drainTimeout drain timeout}, and 15 seconds for threads that
   * ignore them.
   *
   * <p>Every call waits for the one stop, even if its thread is interrupted. So a request that
   * stops its own server must do so on another thread.
   *
   * @throws IllegalStateException if requests were cut off, or a step threw. The other steps have
   *     run all the same.
   */
  @Override
  public void close() {
    shutdown.stop();
  }

  /** Reaches Jetty itself. */
  @FunctionalInterface
  public interface JettyHook {
    /**
     * Runs when the container is built and Jetty is set up, before it starts. Servlets and filters
     * added to {@code context} run inside the request's scope. The endpoints have the mapping
     * {@code /}.
     */
    void configure(Server server, ServletContextHandler context, Container container)
        throws Exception;
  }

  /** The settings of a server. Each setter returns this builder. Not safe for several threads. */
  public static final class Builder {
    private final ContainerBuilder services;
    private final ServerOptions options = new ServerOptions();

    private Builder(ContainerBuilder services) {
      this.services = services;
    }

    /** Sets the address to listen on; by default 127.0.0.1. For every interface, pass 0.0.0.0. */
    public Builder host(String host) {
      if (requireNonNull(host, "host").isBlank()) {
        throw new IllegalArgumentException("The host is blank. For every interface, pass 0.0.0.0.");
      }
      options.host = host;
      return this;
    }

    /**
     * Sets the port; by default the environment's {@code PORT}, or 8080. Zero picks a free one.
     *
     * @throws IllegalArgumentException if it is not from 0 to 65535
     */
    public Builder port(int port) {
      if (port < 0 || port > ConnectorFactory.LAST_PORT) {
        throw new IllegalArgumentException("A port is from 0 to 65535, not " + port + ".");
      }
      options.port = port;
      return this;
    }

    /**
     * Lets the pages of these further origins, such as {@code https://app.example}, call the
     * server, with credentials, and open its WebSockets. An origin is text, not a pattern.
     *
     * @throws IllegalArgumentException if one is not a scheme and a host, with at most a port
     */
    public Builder cors(String... origins) {
      for (String origin : requireNonNull(origins, "origins")) {
        options.origins.add(Origins.parse(origin));
      }
      return this;
    }

    /**
     * Serves the files in {@code folder} below {@code path}, such as {@code /assets} or {@code /},
     * with ranges and ETags, and with no scope and no guard. A folder gives its {@code index.html},
     * never a listing; without one it gives 403, unless a route has its path. No link leads outside
     * the folder, and a name with a leading dot, other than {@code .well-known}, counts as missing.
     * Text is declared as UTF-8. A request that names no file goes on to the routes.
     *
     * @throws IllegalArgumentException if the path is not a plain one, or there is no such folder
     */
    public Builder staticFiles(String path, Path folder) {
      options.folders.add(
          StaticFolder.of(requireNonNull(path, "path"), requireNonNull(folder, "folder")));
      return this;
    }

    /**
     * Serves a folder as {@link #staticFiles} does, and its {@code index.html} to a browser that
     * opens any other page below {@code path}. That is a GET that accepts {@code text/html}. It
     * leaves to the application each path of a servlet or a route, and each whose first segment
     * below {@code path} is that of a route, such as all of {@code /api}.
     *
     * @throws IllegalArgumentException if the path is not a plain one, or the folder has no {@code
     *     index.html}
     */
    public Builder singlePageApp(String path, Path folder) {
      options.folders.add(
          StaticFolder.of(requireNonNull(path, "path"), requireNonNull(folder, "folder"))
              .asSinglePage());
      return this;
    }

    /**
     * Serves HTTPS, and no plain HTTP, with the key in a PKCS #12 or JKS file, which {@link #start}
     * reads. The password is that of the file and of the key. With {@code jetty-http2-server} and
     * {@code jetty-alpn-java-server} on the class path, it also speaks HTTP/2.
     */
    public Builder tls(Path keyStore, String password) {
      options.tls =
          new TlsSupport(
              requireNonNull(keyStore, "keyStore"), requireNonNull(password, "password"));
      return this;
    }

    /**
     * Serves everything below a path such as {@code /api}: routes, servlets, static files and
     * documentation. A response's {@code Location} that begins with one slash gets the prefix,
     * unless it has it.
     *
     * @throws IllegalArgumentException if the path is not a plain one
     */
    public Builder pathPrefix(String path) {
      if (!PathSegments.isPlain(requireNonNull(path, "path"))) {
        throw new IllegalArgumentException(
            "A path prefix is written like /api, with no wildcard: " + path);
      }
      options.pathPrefix = PathSegments.asPrefix(path);
      return this;
    }

    /**
     * Logs a line for each request to {@code dev.tenon.access}, at INFO: the client's address, the
     * method, the path, the status, the bytes sent and the milliseconds. It shows no query, header
     * or cookie.
     */
    public Builder accessLog() {
      options.accessLog = true;
      return this;
    }

    /**
     * Makes {@code HttpServletRequest.getSession()} work. Sessions live in memory, and end after 30
     * idle minutes. The ID travels only in a cookie, which is {@code HttpOnly} and {@code
     * SameSite=Lax}, and {@code Secure} over HTTPS.
     */
    public Builder sessions() {
      options.sessions = true;
      return this;
    }

    /** Compresses responses for clients that accept gzip, but not event streams or JSON Lines. */
    public Builder gzip() {
      options.gzip = true;
      return this;
    }

    /** Serves requests on virtual threads. A JDK without them gets a warning, and a pool. */
    public Builder virtualThreads() {
      options.virtualThreads = true;
      return this;
    }

    /**
     * Takes the client's address, the scheme and the host from {@code X-Forwarded-For}, {@code
     * -Proto}, {@code -Host} and {@code -Port}, and a path that the proxy has removed from {@code
     * -Prefix}. Any client can send these, so the proxy must replace them, and nothing else may
     * reach the server.
     */
    public Builder behindProxy() {
      options.behindProxy = true;
      return this;
    }

    /**
     * Sets how long an endpoint's request body may pause; by default 30 seconds. The whole body
     * gets this time and one more second for each KiB that has arrived. Past either, the answer is
     * 408.
     *
     * @throws IllegalArgumentException if it is less than a millisecond
     */
    public Builder bodyTimeout(Duration timeout) {
      if (MILLISECONDS.convert(requireNonNull(timeout, "timeout")) <= 0) {
        throw new IllegalArgumentException(
            "The body timeout must be at least a millisecond: " + timeout);
      }
      options.bodyTimeout = timeout;
      return this;
    }

    /**
     * Sets how many bytes of arriving request bodies are held in all, at most 32 MiB of them in
     * memory and the rest in temporary files. Past that, the answer is 503. The default is 1 GiB,
     * or ten times a body's size limit if that is more.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    public Builder maxBufferedBytes(long bytes) {
      if (bytes <= 0) {
        throw new IllegalArgumentException("The buffer limit must be positive, not " + bytes + ".");
      }
      options.maxBufferedBytes = bytes;
      return this;
    }

    /**
     * Sets how long a stop waits for requests in flight; by default 20 seconds.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public Builder stopTimeout(Duration timeout) {
      if (requireNonNull(timeout, "timeout").isNegative()) {
        throw new IllegalArgumentException("The stop timeout cannot be negative: " + timeout);
      }
      options.stopTimeout = timeout;
      return this;
    }

    /** Adds a hook that changes Jetty or adds servlets, after those added before. */
    public Builder jetty(JettyHook hook) {
      options.hooks.add(requireNonNull(hook, "hook"));
      return this;
    }

    /**
     * Binds the port, builds a container, starts a server and prints its address. Its threads keep
     * the JVM alive. If this fails, the port and the container are closed again.
     *
     * @throws dev.tenon.WiringException if the services or the routes have errors
     * @throws IllegalStateException in one line, if {@code PORT} is no port, the address cannot be
     *     bound or the key store cannot be read; or around a checked exception from Jetty or a hook
     */
    public TenonServer start() {
      return ServerLauncher.start(services, options);
    }
  }
}
