package dev.tenon.jetty;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.Container;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.servlet.ScopeFilter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.NetworkConnector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.GracefulHandler;

/** Stops a server and closes its container, once, in the order that loses nothing. */
final class GracefulShutdown {
  private final Server server;
  private final GracefulHandler requests;
  private final ScopeFilter filter;
  private final Container container;
  private final Duration timeout;
  private final Thread exitHook = new Thread(this::stopAndReport, "tenon-exit");
  private final AtomicBoolean begun = new AtomicBoolean();
  private final CompletableFuture<List<Throwable>> failures = new CompletableFuture<>();

  GracefulShutdown(
      Server server,
      GracefulHandler requests,
      ScopeFilter filter,
      Container container,
      Duration timeout) {
    this.server = server;
    this.requests = requests;
    this.filter = filter;
    this.container = container;
    this.timeout = timeout;
  }

  void registerExitHook() {
    LogResetBarrier logs = LogResetBarrier.install(failures);
    var unused = failures.thenRun(logs::remove);
    Runtime.getRuntime().addShutdownHook(exitHook);
  }

  void await() throws InterruptedException {
    try {
      failures.get();
    } catch (ExecutionException e) {
      throw new AssertionError("Failures are the future's value.", e);
    }
  }

  void stop() {
    if (begun.compareAndSet(false, true)) {
      // On its own thread, so that an interrupt of the caller cuts no wait short.
      Thread stopper = new Thread(() -> failures.complete(stopInOrder()), "tenon-stop");
      stopper.setDaemon(false);
      stopper.start();
    }
    List<Throwable> all = failures.join();
    if (!all.isEmpty()) {
      IllegalStateException unclean =
          new IllegalStateException("The server did not stop cleanly: " + all.get(0), all.get(0));
      all.stream().skip(1).forEach(unclean::addSuppressed);
      throw unclean;
    }
  }

  // To standard error, since java.util.logging drops its handlers while the JVM exits.
  @SuppressWarnings("CatchAndPrintStackTrace")
  private void stopAndReport() {
    try {
      stop();
    } catch (IllegalStateException unclean) {
      unclean.printStackTrace();
    }
  }

  // Stopping Jetty destroys the filter, which waits for the background tasks.
  private List<Throwable> stopInOrder() {
    long start = System.nanoTime();
    Future<?> idle = requests.shutdown();
    return runAll(
        this::stopAccepting,
        this::endConnections,
        () -> awaitRequests(idle, start),
        server::stop,
        container::close,
        this::removeExitHook);
  }

  // Not Jetty's graceful stop, which either waits for idle connections or cuts slow uploads off.
  private void stopAccepting() {
    for (Connector connector : server.getConnectors()) {
      if (connector instanceof NetworkConnector network) {
        network.close();
      }
    }
  }

  private void endConnections() {
    if (ServletContextFactory.hasEndpoints(container)) {
      EndpointServlet.endConnections(container);
    }
  }

  private void awaitRequests(Future<?> idle, long start) throws Exception {
    try {
      idle.get(NANOSECONDS.convert(timeout) - (System.nanoTime() - start), NANOSECONDS);
    } catch (TimeoutException late) {
      long count = requests.getCurrentRequestCount();
      // Jetty would close their connections first, and they could commit meanwhile.
      filter.destroy();
      throw new TimeoutException(
          "Requests cut off after " + timeout + " (stopTimeout): " + count + ".");
    }
  }

  private void removeExitHook() {
    try {
      Runtime.getRuntime().removeShutdownHook(exitHook);
    } catch (IllegalStateException exiting) {
      // The hook is running, and waits for this stop.
    }
  }

  private interface Step {
    void run() throws Exception;
  }

  private static List<Throwable> runAll(Step... steps) {
    List<Throwable> thrown = new ArrayList<>();
    for (Step step : steps) {
      try {
        step.run();
      } catch (Throwable failure) {
        thrown.add(failure);
      }
    }
    return thrown;
  }
}
