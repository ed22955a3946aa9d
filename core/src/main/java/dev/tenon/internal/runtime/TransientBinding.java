package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;

/** A service that is made anew on each call. */
public final class TransientBinding extends Binding {
  private final boolean needsScope;

  public TransientBinding(
      Engine engine, ServiceGraph.Service service, Plan plan, boolean needsScope) {
    super(engine, service, plan);
    this.needsScope = needsScope;
  }

  @Override
  public Object get() {
    engine.checkOpen();
    if (needsScope) {
      throw engine.needsScope(service);
    }
    return plan.run(null);
  }

  @Override
  public Object get(Scope scope) {
    return runIn(own(scope));
  }
}
