package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import org.jspecify.annotations.Nullable;

/**
 * Holds the scope in which an assisted factory creates objects: the one that created it, if any.
 */
public final class AssistedFactoryContext {
  private final AbstractContainer container;
  private final ServiceGraph.Service[] products;
  private final @Nullable DefaultScope scope;

  public AssistedFactoryContext(
      AbstractContainer container, ServiceGraph.Service[] products, @Nullable DefaultScope scope) {
    this.container = container;
    this.products = products;
    this.scope = scope;
  }

  /** The scope to create a product in, after checking that one can still be created. */
  public @Nullable DefaultScope enter() {
    if (scope != null) {
      scope.checkUsable();
    }
    if (container.isClosing()) {
      for (ServiceGraph.Service product : products) {
        container.checkUsable(product);
      }
    }
    return scope;
  }
}
