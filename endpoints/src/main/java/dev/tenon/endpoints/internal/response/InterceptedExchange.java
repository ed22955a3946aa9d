package dev.tenon.endpoints.internal.response;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds the hooks that interceptors have added to one request. */
public final class InterceptedExchange implements Interceptor.Exchange {
  private static final String ATTRIBUTE = InterceptedExchange.class.getName();

  private final HttpServletRequest request;
  private final @Nullable MatchedRoute route;
  private final FilteredRequest filtered;
  private final Deque<Consumer<HttpServletResponse>> headerHooks = new ConcurrentLinkedDeque<>();

  private InterceptedExchange(HttpServletRequest request, @Nullable MatchedRoute route) {
    this.request = request;
    this.route = route;
    this.filtered = (FilteredRequest) request.getAttribute(FilteredRequest.ATTRIBUTE);
  }

  /** Runs the interceptors, unless an earlier dispatch of this request has. */
  public static void intercept(
      List<Key<? extends Interceptor>> interceptors,
      Scope scope,
      HttpServletRequest request,
      @Nullable MatchedRoute route)
      throws Exception {
    if (interceptors.isEmpty() || request.getAttribute(ATTRIBUTE) != null) {
      return;
    }
    InterceptedExchange exchange = new InterceptedExchange(request, route);
    request.setAttribute(ATTRIBUTE, exchange);
    for (Key<? extends Interceptor> interceptor : interceptors) {
      scope.get(interceptor).intercept(exchange);
    }
  }

  /** Runs the hooks for the headers, each once. */
  public static void beforeHeaders(HttpServletRequest request, HttpServletResponse response) {
    if (request.getAttribute(ATTRIBUTE) instanceof InterceptedExchange exchange) {
      for (Consumer<HttpServletResponse> hook; (hook = exchange.headerHooks.poll()) != null; ) {
        try {
          hook.accept(response);
        } catch (RuntimeException failure) {
          // The outcome is decided, so the response must not change to another.
          Log.ENDPOINTS.error("An interceptor's beforeHeaders hook threw.", failure);
        }
      }
    }
  }

  @Override
  public HttpServletRequest request() {
    return request;
  }

  @Override
  public Optional<MatchedRoute> route() {
    return Optional.ofNullable(route);
  }

  @Override
  public void beforeHeaders(Consumer<HttpServletResponse> hook) {
    headerHooks.push(requireNonNull(hook, "hook"));
  }

  @Override
  public void onEnd(Interceptor.EndHook hook) {
    requireNonNull(hook, "hook");
    filtered.observe(
        (status, failure) -> {
          try {
            hook.run(status, failure);
          } catch (Exception thrown) {
            Log.ENDPOINTS.error("An interceptor's onEnd hook threw.", thrown);
          }
        });
  }
}
