package dev.tenon.endpoints.internal.guards;

import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.ScopeDetails;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Remembers the guards that have passed in one scope, so that a lookup does not run them again. A
 * child starts with none, since it may have other inputs, such as another tenant.
 *
 * <p>Two threads may both run a guard. Neither waits for the other, or relies on its run before
 * that has passed.
 */
public final class PassedGuards {
  private record Run(Object guard, Thread thread) {}

  /** The identities of the guards that have passed, and a {@link Run} for each that is running. */
  private final Set<Object> known = ConcurrentHashMap.newKeySet(4);

  private final Queue<RouteGuard> unplanned = new ConcurrentLinkedQueue<>();

  /** Returns the guards that have passed for a lookup or a factory's result, in that order. */
  public List<RouteGuard> unplanned() {
    return List.copyOf(unplanned);
  }

  public void add(RouteGuard guard) {
    known.add(guard.identity());
  }

  /** Runs those of the guards that have not passed yet, in order, and throws a refusal. */
  public void require(List<RouteGuard> guards, Scope scope) {
    for (RouteGuard guard : guards) {
      if (!known.contains(guard.identity())) {
        run(guard, scope);
      }
    }
  }

  private void run(RouteGuard guard, Scope scope) {
    Run run = new Run(guard.identity(), Thread.currentThread());
    if (!known.add(run)) {
      throw new ResolutionException(
          "The guard "
              + guard.key()
              + " looks up a service that it protects. Give it one that has no such guard.");
    }
    try {
      boolean wasAnswered = isAnswered(scope);
      guard.check().accept(scope.get(guard.key()));
      if (!wasAnswered && isAnswered(scope)) {
        throw new ResolutionException(
            "The guard "
                + guard.key()
                + " wrote a response during a lookup, which cannot end there. Have it throw an HttpException.");
      }
      add(guard);
      unplanned.add(guard);
    } finally {
      known.remove(run);
    }
  }

  private static boolean isAnswered(Scope scope) {
    ScopeDetails inputs = (ScopeDetails) scope;
    HttpServletResponse response = inputs.inputOrNull(HttpServletResponse.class);
    // The server reuses the response of a WebSocket's handshake.
    return response != null
        && inputs.inputOrNull(SocketConnection.class) == null
        && response.isCommitted();
  }
}
