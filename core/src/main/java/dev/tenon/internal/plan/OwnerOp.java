package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/** Gives the owner of the creation, or null. */
final class OwnerOp extends Op {
  static final OwnerOp INSTANCE = new OwnerOp();

  private OwnerOp() {}

  @Override
  @SuppressWarnings("NullAway") // The parameter that it fills takes null.
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return owner;
  }

  @Override
  void emit(PlanEmitter out) {
    out.loadOwner();
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
