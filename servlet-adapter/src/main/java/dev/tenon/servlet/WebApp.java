package dev.tenon.servlet;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** What the requests of one filter share. */
final class WebApp implements ServletRequestListener {
  static final System.Logger LOG = System.getLogger("dev.tenon.servlet");

  final Container container;
  final Settings settings;
  final TaskQueue tasks;
  final DropWatch watch = new DropWatch();
  private final @Nullable Deployment deployment;

  /** Whether the server says when a request is over. Set before the first request. */
  volatile boolean hearsRequestEnd;

  /** Whether the filter has proved to be mapped for async dispatch; no API tells. */
  volatile boolean seesAsync;

  WebApp(Container container) {
    this.container = container;
    this.deployment =
        container.graph().find(Key.of(Deployment.class)).isPresent()
            ? container.get(Deployment.class)
            : null;
    this.settings = deployment != null ? deployment.settings : new ServletModule().settings();
    this.tasks = new TaskQueue(container, settings);
    if (deployment != null) {
      // In the completion phase the container still resolves, and has closed nothing.
      deployment.shutdown.onComplete(failure -> tasks.drain());
    }
  }

  void attach(ServletContext context) {
    if (deployment != null) {
      deployment.context = context;
    }
    try {
      if (!hearsRequestEnd) {
        context.addListener(this);
      }
      hearsRequestEnd = true;
    } catch (IllegalStateException | UnsupportedOperationException tooLate) {
      LOG.log(
          System.Logger.Level.DEBUG,
          "No request listener: without async support, an error page gets a scope of its own.",
          tooLate);
    }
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
