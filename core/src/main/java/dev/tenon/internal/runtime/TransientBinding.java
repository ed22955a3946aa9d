package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import org.jspecify.annotations.Nullable;

/** Resolves a service that is created anew on each call. */
public final class TransientBinding extends Binding {
  /** The service whose turn at shutdown ends this binding's use; for a provider's, its target. */
  private final ServiceGraph.@Nullable Service target;

  private final boolean needsScope;

  public TransientBinding(
      AbstractContainer container,
      ServiceGraph.Service service,
      ServiceGraph.@Nullable Service target,
      boolean needsScope) {
    super(container, service);
    this.target = target;
    this.needsScope = needsScope;
  }

  @Override
  public Object get() {
    checkUsable();
    if (needsScope) {
      throw container.needsScope(service);
    }
    return plan.run(null, null);
  }

  @Override
  public Object get(Scope scope) {
    DefaultScope own = enter(scope);
    checkUsable();
    return plan.run(own, null);
  }

  @Override
  Object getFor(TeardownOwner owner) {
    checkUsable();
    return plan.run(owner, null);
  }

  private void checkUsable() {
    if (container.isClosing()) {
      container.checkUsable(target);
    }
  }
}
