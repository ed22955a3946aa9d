package dev.tenon.endpoints;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs around requests, before their guards. Add one to the application or to a group, with {@code
 * intercept}. For a WebSocket, it runs around the handshake.
 */
@FunctionalInterface
public interface Interceptor {
  /**
   * Runs before the route, with the request's scope current. To refuse the request, throw: the
   * exception is answered as a handler's would be, and later interceptors do not run.
   */
  void intercept(Exchange exchange) throws Exception;

  /**
   * One request, as its interceptors see it. Hooks run last added first, and what they throw is
   * only logged.
   */
  interface Exchange {
    /** Returns the request. */
    HttpServletRequest request();

    /** Returns the route, which is absent for a 404, a 405 and the documentation. */
    Optional<MatchedRoute> route();

    /**
     * Adds a hook that can set headers just before they are sent, after the commit or the rollback.
     * It does not run if the application has sent the headers itself, through the servlet response.
     */
    void beforeHeaders(Consumer<HttpServletResponse> hook);

    /**
     * Adds a hook that runs once when the request is over, after a stream's end, and before the
     * scope closes.
     */
    void onEnd(EndHook hook);
  }

  /** Hears how a request ended. */
  @FunctionalInterface
  interface EndHook {
    /**
     * Takes the status that was sent, and the exception that failed the request or its commit. That
     * is null if nothing was thrown. A stream that broke off has both a successful status and an
     * exception.
     */
    void run(int status, @Nullable Throwable failure) throws Exception;
  }
}
