package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;

/**
 * Resolves a scoped service or a scope input. In a small container, reading it is one array load.
 */
public final class ScopedBinding extends Binding {
  /** In place of a path, for a slot in the scope's own array. */
  public static final int FLAT = -1;

  private final int slot;
  private final int path;

  /** See {@link ScopeSlots#nodeOf} for the path. */
  public ScopedBinding(
      AbstractContainer container, ServiceGraph.Service service, int slot, int path) {
    super(container, service);
    this.slot = slot;
    this.path = path;
  }

  @Override
  public Object get() {
    container.checkOpen();
    throw container.needsScope(service);
  }

  @Override
  public Object get(Scope scope) {
    DefaultScope own = enter(scope);
    Object instance =
        ScopeSlots.read(path == FLAT ? own.cells : ScopeSlots.nodeOf(own, service, path), slot);
    if (instance != null) {
      return instance;
    }
    container.checkUsable(service);
    return plan.run(own, null);
  }
}
