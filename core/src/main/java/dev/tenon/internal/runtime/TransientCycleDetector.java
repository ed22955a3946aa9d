package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cycle among uncached services, where no claim would. It tracks only those that can lead
 * back to themselves.
 */
public final class TransientCycleDetector {
  private record Visit(
      ServiceGraph.Service service, @Nullable TeardownOwner owner, @Nullable Visit outer) {}

  /**
   * Each thread's innermost visit. An empty array pins no class loader, and is restored without a
   * call.
   */
  @SuppressWarnings("ThreadLocalUsage") // One for each container.
  private final ThreadLocal<@Nullable Object[]> innermost = new ThreadLocal<>();

  private final AbstractContainer container;

  TransientCycleDetector(AbstractContainer container) {
    this.container = container;
  }

  /** Runs {@code plan}, unless this thread is already creating {@code service} for this owner. */
  public Object run(ServiceGraph.Service service, Plan plan, @Nullable TeardownOwner owner) {
    Object[] cell = innermost.get();
    if (cell == null) {
      cell = new Object[1];
      innermost.set(cell);
    }
    Visit outer = (Visit) cell[0];
    for (Visit visit = outer; visit != null; visit = visit.outer) {
      if (visit.service == service && visit.owner == owner) {
        throw container.cycle(since(service, requireNonNull(outer)));
      }
    }
    cell[0] = new Visit(service, owner, outer);
    try {
      return plan.run(owner, null);
    } finally {
      cell[0] = outer;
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
