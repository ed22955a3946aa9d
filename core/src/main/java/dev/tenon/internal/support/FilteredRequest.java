package dev.tenon.internal.support;

import java.time.Duration;

/** What the servlet adapter offers the endpoints for one request, as a request attribute. */
public interface FilteredRequest {
  /** The name of the attribute. */
  String ATTRIBUTE = "dev.tenon.servlet.exchange";

  /**
   * Marks the response as an endpoint's. Its headers can then change for as long as its body fits
   * the server's buffer, and the server does not add a length of zero for a body that is left out.
   */
  void markEndpointResponse();

  /** Keeps the server's idle time-out, where it can be reached, from ending this request sooner. */
  void allowIdle(Duration time);

  /** Whether a non-blocking write is safe only inside the server's write callback. */
  boolean writesOnlyInCallbacks();

  /**
   * Dispatches the async request, starts a new async cycle, and runs {@code task} in that dispatch.
   * The application's filters and async listeners notice none of it.
   *
   * @throws IllegalStateException if the request has ended
   */
  void restartAsync(Runnable task);

  /** Handles the dispatch of {@link #restartAsync}. Returns false for any other dispatch. */
  boolean resumeRestart() throws Exception;
}
