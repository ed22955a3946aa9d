package dev.tenon.endpoints.internal.binding;

import static java.util.Objects.requireNonNull;

import dev.tenon.InjectionPoint;
import dev.tenon.ResolutionException;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the values of the current request. It is the scoped service behind every annotated
 * injection point.
 */
public final class ScopedRequestValues {
  private volatile @Nullable RouteRequest request;
  private @Nullable IdentityHashMap<InjectionPoint, @Nullable Object> checked;

  /** Null unless the request has matched a route. */
  public volatile @Nullable MatchedRoute route;

  public MatchedRoute requireRoute() {
    MatchedRoute matched = route;
    if (matched == null) {
      throw new ResolutionException(
          "No route has matched in this scope. Inject Optional<MatchedRoute>.");
    }
    return matched;
  }

  public boolean hasBegun() {
    return request != null;
  }

  /** Starts on a route. An error dispatch may lead the same scope to another. */
  public synchronized void begin(RouteRequest incoming) {
    checked = null;
    request = incoming;
  }

  /** Reads a value ahead of its injection, and returns whether it is valid. */
  public synchronized boolean prepare(
      InjectionPoint point, RequestValue value, ProblemCollector problems) {
    if (request == null) {
      throw new ResolutionException(
          "There is no request for "
              + point
              + ": this scope is not serving an endpoint. Pass the value in, or override the service.");
    }
    int before = problems.count();
    Object read = value.read(request, problems);
    if (problems.count() > before) {
      return false;
    }
    if (checked == null) {
      checked = new IdentityHashMap<>(4);
    }
    checked.put(point, read);
    return true;
  }

  /** The texts behind each value that has been read. */
  public synchronized List<String> sentTexts(RequestValueFactory values) {
    RouteRequest sent = requireNonNull(request);
    List<String> texts = new ArrayList<>();
    if (checked != null) {
      for (InjectionPoint point : checked.keySet()) {
        values.find(point).ifPresent(value -> texts.addAll(value.sentTexts(sent)));
      }
    }
    return texts;
  }

  /** The value to inject. One behind a provider is read only now. */
  public synchronized @Nullable Object get(InjectionPoint point, RequestValue value) {
    if (checked == null || !checked.containsKey(point)) {
      ProblemCollector problems = new ProblemCollector();
      if (!prepare(point, value, problems)) {
        throw problems.toException();
      }
    }
    return requireNonNull(checked).get(point);
  }
}
