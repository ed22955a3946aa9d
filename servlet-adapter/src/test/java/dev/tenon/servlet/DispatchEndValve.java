package dev.tenon.servlet;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/**
 * Tells an async task when Tomcat has left the dispatch that started it. On its way out Tomcat
 * reopens a response that a redirect has ended, so a task that does not wait races with that.
 */
final class DispatchEndValve extends ValveBase {
  private static final String ATTRIBUTE = DispatchEndValve.class.getName();

  DispatchEndValve() {
    super(/* asyncSupported= */ true);
  }

  /** The end of the running dispatch. Other servers leave the response alone, and give no wait. */
  static CompletableFuture<?> endOf(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof CompletableFuture<?> end
        ? end
        : CompletableFuture.completedFuture(null);
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    var end = new CompletableFuture<Void>();
    request.setAttribute(ATTRIBUTE, end);
    try {
      getNext().invoke(request, response);
    } finally {
      end.complete(null);
    }
  }
}
