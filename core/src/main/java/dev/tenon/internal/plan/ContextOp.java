package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/** Gives the scope, or the {@code Teardown} of the service being created. */
final class ContextOp extends Op {
  static final ContextOp SCOPE = new ContextOp(Scope.class);
  static final ContextOp TEARDOWN = new ContextOp(Teardown.class);

  private final Class<?> type;

  private ContextOp(Class<?> type) {
    this.type = type;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return requireNonNull(type == Scope.class ? owner : context);
  }

  @Override
  void emit(PlanEmitter out) {
    if (type == Scope.class) {
      out.loadOwner();
    } else {
      out.loadContext();
    }
  }

  @Override
  Class<?> resultClass() {
    return type;
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
