package dev.tenon.internal.support;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import org.jspecify.annotations.Nullable;

/**
 * Lets a module of Tenon's refuse a service where the graph does not show who gets it: at a lookup,
 * and when a factory returns an object of another class than it declares. A check refuses by
 * throwing. A service that it does not apply to costs nothing.
 */
public interface AccessCheck {
  /** Whether lookups of this service are checked. It is asked at build. */
  boolean appliesTo(ServiceGraph.Service service);

  /**
   * Whether checks can run in this scope. They run in the scope that is asked if it is such a one,
   * and else in the innermost such scope that the thread has made current.
   */
  boolean runsIn(Scope scope);

  /** Runs before each lookup of such a service, with null if there is no scope to run in. */
  void beforeLookup(ServiceGraph.Service service, @Nullable Scope scope);

  /** Whether this service's results of this class are checked. */
  boolean appliesToResults(ServiceGraph.Service service, Class<?> type);

  /** Runs before such a result is handed out. The scope is null if there is none to run in. */
  void checkResult(ServiceGraph.Service service, Object result, @Nullable Scope scope);
}
