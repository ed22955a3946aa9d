package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.support.LifetimeAnnotations;
import dev.tenon.internal.support.Types;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses an unmarked {@code @Provides} method with teardown that one resolution calls twice. */
final class TransientTeardownValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    List<ServiceNode> order = graph.nodes();
    for (ServiceNode node : order) {
      if (node.takesTeardown()
          && node.lifetime() == Lifetime.TRANSIENT
          && node.target() instanceof ProvidesTarget provide
          && LifetimeAnnotations.among(provide.method().getAnnotations()) == null) {
        ServiceNode root = firstDoubleCaller(node, order);
        if (root != null) {
          errors.add(
              "The @Provides method "
                  + Types.signature(provide.method())
                  + ", installed at "
                  + node.site()
                  + ", takes Teardown and is transient, and "
                  + root
                  + " gets its result more than once. If it opens a transaction, that is two.\nMark it @Scoped. Where a service needs one of its own, inject it with @Fresh.");
        }
      }
    }
  }

  /** The first service that takes two calls of {@code method} to make, if any. */
  private static @Nullable ServiceNode firstDoubleCaller(
      ServiceNode method, List<ServiceNode> order) {
    // For each service that reaches it: the calls that each creation makes anew, and the cached
    // services below that made one.
    Map<ServiceNode, Integer> calls = new HashMap<>(Map.of(method, 1));
    Map<ServiceNode, Set<ServiceNode>> holders = new HashMap<>();
    for (int i = order.indexOf(method) + 1; i < order.size(); i++) {
      ServiceNode node = order.get(i);
      int own = 0;
      Set<ServiceNode> below = new HashSet<>();
      for (DependencyEdge edge : node.edges()) {
        ServiceNode target = edge.target();
        if (!edge.isDeferred() && target.lifetime() != Lifetime.SINGLETON) {
          int instance = calls.getOrDefault(target, 0);
          below.addAll(holders.getOrDefault(target, Set.of()));
          if (target.lifetime() == Lifetime.TRANSIENT || edge.isFresh()) {
            own += instance;
          } else if (instance > 0) {
            below.add(target);
          }
        }
      }
      calls.put(node, own);
      holders.put(node, below);
      if (own + below.size() > 1) {
        return node;
      }
    }
    return null;
  }
}
