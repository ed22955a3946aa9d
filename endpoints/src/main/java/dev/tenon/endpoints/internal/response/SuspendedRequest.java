package dev.tenon.endpoints.internal.response;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.internal.support.Log;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Lets a request wait for its handler's {@code CompletionStage}, and resumes it in an async
 * dispatch: no time-out can then cut into its commit.
 */
public final class SuspendedRequest implements AsyncListener {
  private static final String ATTRIBUTE = SuspendedRequest.class.getName();

  public final RouteDefinition endpoint;
  private final CompletableFuture<?> result;
  private volatile boolean timedOut;

  public SuspendedRequest(RouteDefinition endpoint, CompletionStage<?> stage) {
    this.endpoint = endpoint;
    CompletableFuture<@Nullable Object> own = new CompletableFuture<>();
    stage.whenComplete(
        (value, failure) -> {
          if (failure == null) {
            own.complete(value);
          } else {
            own.completeExceptionally(failure);
          }
        });
    this.result = own;
  }

  /** The request's wait that an async dispatch now ends, if any. */
  public static @Nullable SuspendedRequest resumed(HttpServletRequest request) {
    if (request.getDispatcherType() != DispatcherType.ASYNC
        || !(request.getAttribute(ATTRIBUTE) instanceof SuspendedRequest suspended)) {
      return null;
    }
    request.removeAttribute(ATTRIBUTE);
    return suspended;
  }

  /**
   * Frees the thread, and returns true; unless the result is there, or the request has no async
   * support.
   */
  public boolean suspend(HttpServletRequest request, Duration timeout) {
    if (result.isDone() || !request.isAsyncSupported()) {
      return false;
    }
    request.setAttribute(ATTRIBUTE, this);
    AsyncContext context = request.startAsync();
    context.setTimeout(timeout.toMillis());
    context.addListener(this);
    var unused =
        result.whenComplete(
            (value, failure) -> {
              if (!dispatch(context)) {
                discard(value);
              }
            });
    return true;
  }

  /** The stage's result, after waiting for it if the thread was not freed. */
  public @Nullable Object await(Duration timeout) throws ExecutionException, InterruptedException {
    try {
      if (!timedOut) {
        return result.get(timeout.toMillis(), MILLISECONDS);
      }
    } catch (TimeoutException e) {
      var unused = result.thenAccept(SuspendedRequest::discard);
    }
    throw new HttpException(503, "The request timed out.");
  }

  private static boolean dispatch(AsyncContext context) {
    try {
      context.dispatch();
      return true;
    } catch (IllegalStateException lostTheRace) {
      return false;
    }
  }

  private static void discard(@Nullable Object value) {
    try (AutoCloseable stream = ResponseSender.streamOf(value)) {
      // Closing it is all there is to do.
    } catch (Exception e) {
      Log.ENDPOINTS.warn("A result that came too late could not be closed.", e);
    }
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    // Set first, in case the dispatch starts at once.
    timedOut = true;
    timedOut = dispatch(event.getAsyncContext());
  }

  @Override
  public void onComplete(AsyncEvent event) {}

  @Override
  public void onError(AsyncEvent event) {}

  @Override
  public void onStartAsync(AsyncEvent event) {}
}
