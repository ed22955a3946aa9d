package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.AccessCheck;
import org.jspecify.annotations.Nullable;

/** Runs an {@link AccessCheck} before each lookup of another binding. */
public final class CheckedBinding extends Binding {
  private final Binding target;
  private final AccessCheck check;

  /** The service differs from the target's if it is an alias. */
  public CheckedBinding(ServiceGraph.Service service, Binding target, AccessCheck check) {
    super(target.container, service);
    this.target = target;
    this.check = check;
    this.inputCell = target.inputCell;
  }

  /** Runs the check for a lookup by this owner, or by none. */
  public void check(@Nullable TeardownOwner owner) {
    check.beforeLookup(service, container.scopeFor(check, owner));
  }

  @Override
  public Object get() {
    check(null);
    return target.get();
  }

  @Override
  public Object get(Scope scope) {
    check(enter(scope));
    return target.get(scope);
  }

  @Override
  Object getFor(TeardownOwner owner) {
    check(owner);
    return target.getFor(owner);
  }
}
