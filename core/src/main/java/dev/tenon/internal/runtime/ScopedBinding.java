package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;

/** A scoped service or a scope input. Reading it is one array load. */
public final class ScopedBinding extends Binding {
  private final int slot;

  public ScopedBinding(
      AbstractContainer container, ServiceGraph.Service service, Plan plan, int slot) {
    super(container, service, plan);
    this.slot = slot;
  }

  @Override
  public Object get() {
    container.checkOpen();
    throw container.needsScope(service);
  }

  @Override
  public Object get(Scope scope) {
    DefaultScope state = own(scope);
    Object value = state.peek(slot);
    if (value != null) {
      return value;
    }
    container.checkUsable(service);
    return plan.run(state);
  }
}
