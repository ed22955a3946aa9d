package dev.tenon.internal.graph;

import dev.tenon.InjectionPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the linker found out about one service: what is called to create it, and with what.
 *
 * @param invocations the constructor or factory, then the injected members; empty if nothing is
 *     called
 * @param elements the target of an alias, the elements of a collection, an assisted factory's
 *     products, the members of a cycle, or a member's cycle
 * @param scopePoint where the service takes its {@code Scope} directly, if it does
 * @param reachesScope whether it takes its {@code Scope}, directly or through a provider
 */
public record ServiceWiring(
    List<DependencyEdge> edges,
    List<InjectionPoint> suppliedPoints,
    List<Invocation> invocations,
    List<Argument> elements,
    @Nullable DefaultInjectionPoint scopePoint,
    boolean reachesScope,
    boolean takesTeardown) {
  static final ServiceWiring NONE =
      new ServiceWiring(
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          null,
          /* reachesScope= */ false,
          /* takesTeardown= */ false);

  public ServiceWiring {
    edges = List.copyOf(edges);
    suppliedPoints = List.copyOf(suppliedPoints);
    invocations = List.copyOf(invocations);
    elements = List.copyOf(elements);
  }
}
