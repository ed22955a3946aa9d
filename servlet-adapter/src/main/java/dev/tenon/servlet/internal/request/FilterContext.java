package dev.tenon.servlet.internal.request;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.internal.support.ErrorRenderer;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.async.DroppedRequestReaper;
import dev.tenon.servlet.internal.server.JettyHeaderCache;
import dev.tenon.servlet.internal.server.ServerKind;
import dev.tenon.servlet.internal.tasks.BackgroundTaskQueue;
import dev.tenon.servlet.internal.tasks.TaskListFactory;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Holds what the requests of one filter share, and starts an exchange for each. */
public final class FilterContext implements ServletRequestListener {
  private final Container container;
  final FilterSettings settings;
  final BackgroundTaskQueue tasks;
  final @Nullable ErrorRenderer errors;
  final DroppedRequestReaper reaper = new DroppedRequestReaper();
  private final @Nullable DeploymentContext deployment;

  /** The requests that have not ended. */
  final Set<ScopedExchange> open = ConcurrentHashMap.newKeySet();

  private volatile boolean stopped;

  /** Whether the server says when a request is over. Set before the first request. */
  volatile boolean hasRequestListener;

  /** Found at the first request, since a filter behind a proxy may never be initialized. */
  private @Nullable ServerKind kind;

  private volatile @Nullable JettyHeaderCache headerCache;

  public FilterContext(Container container) {
    this.container = container;
    this.deployment =
        container.graph().find(Key.of(DeploymentContext.class)).isPresent()
            ? container.get(DeploymentContext.class)
            : null;
    this.settings = deployment != null ? deployment.settings : FilterSettings.of(container);
    this.tasks =
        deployment != null
            ? deployment.tasks
            : new BackgroundTaskQueue(container, settings.tasks());
    this.errors = ErrorRenderer.of(container).orElse(null);
  }

  public void attach(ServletContext context) {
    stopped = false;
    if (ServerKind.of(context).isJetty()) {
      headerCache(context);
    }
    if (deployment != null) {
      deployment.context = context;
    }
    try {
      if (!hasRequestListener) {
        context.addListener(this);
      }
      hasRequestListener = true;
    } catch (IllegalStateException | UnsupportedOperationException tooLate) {
      Log.SERVLET.debug(
          "No request listener: without async support, an error page gets a scope of its own.",
          tooLate);
    }
  }

  private JettyHeaderCache headerCache(ServletContext context) {
    JettyHeaderCache known = headerCache;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      known = headerCache;
      if (known == null) {
        known = new JettyHeaderCache(context);
        headerCache = known;
      }
      return known;
    }
  }

  /** Leads a dispatch to its request's exchange, or to a new one. */
  public void serve(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Object known = request.getAttribute(ScopedExchange.ATTRIBUTE);
    if (known instanceof ScopedExchange exchange && exchange.app.container == container) {
      DispatcherType type = request.getDispatcherType();
      if (type != DispatcherType.ASYNC && exchange.barrier.isAborted()) {
        // An error page appended to a body of declared length would make it look whole.
        return;
      }
      if (!exchange.lifecycle.isClosed()) {
        exchange.redispatch(request, response, chain);
        return;
      }
      if (type == DispatcherType.ASYNC) {
        // In a new scope it could report success for work that was rolled back.
        throw new ServletException("The request's scope was closed before its async dispatch.");
      }
    }
    ServerKind server = kind;
    if (server == null) {
      server = ServerKind.of(request.getServletContext());
      kind = server;
    }
    if (server.isJetty()
        && request.getDispatcherType() == DispatcherType.REQUEST
        && !headerCache(request.getServletContext()).admit(request, response)) {
      return;
    }
    ScopedExchange exchange = new ScopedExchange(this, server, request, response);
    exchange.followsFailedCommit =
        request.getDispatcherType() == DispatcherType.ERROR
            && known instanceof ScopedExchange failed
            && failed.outcome.mustReportFailure();
    request.setAttribute(ScopedExchange.ATTRIBUTE, exchange);
    // Added before the flag is read, and stop() does the reverse, so one of the two sees the other.
    open.add(exchange);
    if (stopped) {
      exchange.outcome.cutOff();
    }
    try {
      exchange.dispatch(exchange.request, exchange.response, chain);
    } finally {
      if (known != null && exchange.lifecycle.isClosed()) {
        // Another application's request was passing through this one.
        request.setAttribute(ScopedExchange.ATTRIBUTE, known);
      }
    }
  }

  /** Fails the requests that have not ended, then waits for the background tasks. */
  public void stop() {
    stopped = true;
    reaper.stop();
    open.forEach(exchange -> exchange.outcome.cutOff());
    tasks.drain();
  }

  Scope openScope(HttpServletRequest request, HttpServletResponse response, TaskListFactory later) {
    Scope scope = container.openScope();
    return deployment == null
        ? scope
        : scope
            .set(HttpServletRequest.class, request)
            .set(HttpServletResponse.class, response)
            .set(TaskListFactory.class, later);
  }

  @Override
  public void requestDestroyed(ServletRequestEvent event) {
    if (event.getServletRequest().getAttribute(ScopedExchange.ATTRIBUTE)
        instanceof ScopedExchange exchange) {
      exchange.requestEnded();
    }
  }
}
