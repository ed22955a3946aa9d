package dev.tenon.servlet.internal.request;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.servlet.internal.async.DropWatch;
import dev.tenon.servlet.internal.server.Log;
import dev.tenon.servlet.internal.server.ServerKind;
import dev.tenon.servlet.internal.tasks.RequestTasks;
import dev.tenon.servlet.internal.tasks.TaskQueue;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the requests of one filter share. */
public final class WebApp implements ServletRequestListener {
  private final Container container;
  final Settings settings;
  final TaskQueue tasks;
  final DropWatch watch = new DropWatch();
  private final @Nullable Deployment deployment;

  /** Whether the server says when a request is over. Set before the first request. */
  volatile boolean hearsRequestEnd;

  /** Found at the first request, since a filter behind a proxy may never be initialized. */
  private @Nullable ServerKind kind;

  public WebApp(Container container, Settings defaults) {
    this.container = container;
    this.deployment =
        container.graph().find(Key.of(Deployment.class)).isPresent()
            ? container.get(Deployment.class)
            : null;
    this.settings = deployment != null ? deployment.settings : defaults;
    this.tasks = new TaskQueue(container, settings.tasks());
    if (deployment != null) {
      // In the completion phase the container still resolves, and has closed nothing.
      deployment.shutdown.onComplete(failure -> tasks.drain());
    }
  }

  public void attach(ServletContext context) {
    if (deployment != null) {
      deployment.context = context;
    }
    try {
      if (!hearsRequestEnd) {
        context.addListener(this);
      }
      hearsRequestEnd = true;
    } catch (IllegalStateException | UnsupportedOperationException tooLate) {
      Log.debug(
          "No request listener: without async support, an error page gets a scope of its own.",
          tooLate);
    }
  }

  /** Leads a dispatch to its request's exchange, or to a new one. */
  public void serve(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Object known = request.getAttribute(Exchange.ATTRIBUTE);
    if (known instanceof Exchange exchange && exchange.app.container == container) {
      DispatcherType type = request.getDispatcherType();
      if (type != DispatcherType.ASYNC && exchange.gate.isCut()) {
        // An error page appended to a body of declared length would make it look whole.
        return;
      }
      if (!exchange.life.isClosed()) {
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
    Exchange exchange = new Exchange(this, server, request, response);
    exchange.followsFailedCommit =
        request.getDispatcherType() == DispatcherType.ERROR
            && known instanceof Exchange failed
            && failed.outcome.mustReportFailure();
    request.setAttribute(Exchange.ATTRIBUTE, exchange);
    try {
      exchange.dispatch(exchange.request, exchange.response, chain);
    } finally {
      if (known != null && exchange.life.isClosed()) {
        // Another application's request was passing through this one.
        request.setAttribute(Exchange.ATTRIBUTE, known);
      }
    }
  }

  /** Ends the requests that still wait, then waits for the background tasks. */
  public void stop() {
    watch.stop();
    tasks.drain();
  }

  Scope openScope(HttpServletRequest request, HttpServletResponse response, RequestTasks later) {
    Scope scope = container.openScope();
    return deployment == null
        ? scope
        : scope
            .set(HttpServletRequest.class, request)
            .set(HttpServletResponse.class, response)
            .set(RequestTasks.class, later);
  }

  @Override
  public void requestDestroyed(ServletRequestEvent event) {
    if (event.getServletRequest().getAttribute(Exchange.ATTRIBUTE) instanceof Exchange exchange) {
      exchange.requestEnded();
    }
  }
}
