package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownEntry;
import org.jspecify.annotations.Nullable;

/** The value of a {@code ValueSupplier}'s factory. */
record SuppliedValueOp(UserCodeCall call, InstanceOwnership ownership) implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    try {
      return call.run(scope, teardown, null, null);
    } catch (Throwable failure) {
      throw ownership.unchecked(failure);
    }
  }

  // Always an argument of a creation, whose handler treats exceptions in the same way.
  @Override
  public void emit(PlanEmitter out) {
    call.emit(out, UserCodeCall.NO_RECEIVER);
  }
}
