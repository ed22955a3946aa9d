package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import org.jspecify.annotations.Nullable;

/** A service that is created anew on each call. */
public final class TransientBinding extends Binding {
  /** The service whose turn at shutdown ends this binding's use; for a provider's, its target. */
  private final ServiceGraph.@Nullable Service instance;

  private final boolean needsScope;

  public TransientBinding(
      AbstractContainer container,
      ServiceGraph.Service service,
      ServiceGraph.@Nullable Service instance,
      Plan plan,
      boolean needsScope) {
    super(container, service, plan);
    this.instance = instance;
    this.needsScope = needsScope;
  }

  @Override
  public Object get() {
    checkUsable();
    if (needsScope) {
      throw container.needsScope(service);
    }
    return plan.run(null);
  }

  @Override
  public Object get(Scope scope) {
    DefaultScope state = own(scope);
    checkUsable();
    return plan.run(state);
  }

  private void checkUsable() {
    if (container.isClosing()) {
      container.checkUsable(instance);
    }
  }
}
