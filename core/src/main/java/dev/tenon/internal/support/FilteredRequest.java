package dev.tenon.internal.support;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the servlet adapter offers the endpoints for one request, as a request attribute. */
public interface FilteredRequest {
  /** The name of the attribute. */
  String ATTRIBUTE = "dev.tenon.servlet.exchange";

  /** Follows one request. Its methods run with the scope current and open. */
  interface Observer {
    default void routeMatched(String template) {}

    /**
     * The request is over. {@code failure} is null if it only had an error status, or succeeded.
     */
    void ended(int status, @Nullable Throwable failure);
  }

  /** Adds an observer. The last one added hears of the end first. */
  void observe(Observer observer);

  void routeMatched(String template);

  /**
   * Records an exception that has failed the scope and is being answered, and so does not reach the
   * filter. The answer may have any status, unless a commit failed.
   */
  void reportFailure(Throwable failure);

  /**
   * Rolls back the work since the last commit, of which the client has been told nothing, and so
   * lets the response end as a success.
   */
  void discardUnsentWork(Throwable cause);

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
