package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The uncached services that each thread is creating, kept only for those that can lead back to
 * themselves.
 */
public final class TransientCycleDetector {
  private record Visit(
      ServiceGraph.Service service, @Nullable DefaultScope scope, @Nullable Visit outer) {}

  @SuppressWarnings("ThreadLocalUsage") // One for each container, and emptied on the way out.
  private final ThreadLocal<Visit> innermost = new ThreadLocal<>();

  private final AbstractContainer container;

  TransientCycleDetector(AbstractContainer container) {
    this.container = container;
  }

  /** Runs {@code plan}, unless this thread is already making {@code service} in this scope. */
  public Object run(ServiceGraph.Service service, Plan plan, @Nullable DefaultScope scope) {
    Visit outer = innermost.get();
    for (Visit visit = outer; visit != null; visit = visit.outer) {
      if (visit.service == service && visit.scope == scope) {
        throw container.cycle(since(service, requireNonNull(outer)));
      }
    }
    innermost.set(new Visit(service, scope, outer));
    try {
      return plan.run(scope);
    } finally {
      if (outer == null) {
        innermost.remove();
      } else {
        innermost.set(outer);
      }
    }
  }

  private static List<ServiceGraph.Service> since(ServiceGraph.Service start, Visit innermost) {
    List<ServiceGraph.Service> path = new ArrayList<>();
    for (Visit visit = innermost; visit != null && visit.service != start; visit = visit.outer) {
      path.add(0, visit.service);
    }
    path.add(0, start);
    return path;
  }
}
