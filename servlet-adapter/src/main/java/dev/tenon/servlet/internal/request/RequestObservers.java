package dev.tenon.servlet.internal.request;

import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.outcome.RequestOutcome;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Holds the observers of one request. */
final class RequestObservers {
  private final Deque<FilteredRequest.Observer> newestFirst = new ConcurrentLinkedDeque<>();

  void add(FilteredRequest.Observer observer) {
    newestFirst.push(observer);
  }

  void routeMatched(String template) {
    newestFirst.forEach(observer -> observer.routeMatched(template));
  }

  void ended(RequestOutcome outcome) {
    try (Scope.Activation ignored = outcome.scope.activate()) {
      for (FilteredRequest.Observer observer : newestFirst) {
        try {
          observer.ended(outcome.finalStatus(), outcome.failure());
        } catch (RuntimeException | Error failure) {
          Log.SERVLET.error("A hook for the end of a request threw.", failure);
        }
      }
    }
  }
}
