package dev.tenon.internal.graph;

import dev.tenon.Lifetime;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.support.Types;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns of a transient {@code @Provides} method with teardown that one resolve calls twice. */
final class Transactions {
  private Transactions() {}

  /** Takes each node after those it needs. */
  static void check(List<Node> order, Faults faults) {
    for (Node node : order) {
      if (node.takesTeardown
          && node.lifetime() == Lifetime.TRANSIENT
          && node.recipe() instanceof Recipe.Provide provide) {
        Node root = doubling(node, order);
        if (root != null) {
          faults.warn(
              "The @Provides method "
                  + Types.signature(provide.method())
                  + ", installed at "
                  + node.site()
                  + ", takes Teardown and is transient, and "
                  + root
                  + " gets its result more than once. If it opens a transaction, that is two. Mark it @Scoped.");
        }
      }
    }
  }

  /** The first service that takes two calls of {@code method} to make, if any. */
  private static @Nullable Node doubling(Node method, List<Node> order) {
    // For each service that reaches it: the calls that each creation makes anew, and the cached
    // services below that made one.
    Map<Node, Integer> calls = new HashMap<>(Map.of(method, 1));
    Map<Node, Set<Node>> holders = new HashMap<>();
    for (int i = order.indexOf(method) + 1; i < order.size(); i++) {
      Node node = order.get(i);
      int own = 0;
      Set<Node> below = new HashSet<>();
      for (Edge edge : node.edges) {
        Node target = edge.target();
        if (!edge.isDeferred() && target.lifetime() != Lifetime.SINGLETON) {
          int made = calls.getOrDefault(target, 0);
          below.addAll(holders.getOrDefault(target, Set.of()));
          if (target.lifetime() == Lifetime.TRANSIENT || edge.isFresh()) {
            own += made;
          } else if (made > 0) {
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
