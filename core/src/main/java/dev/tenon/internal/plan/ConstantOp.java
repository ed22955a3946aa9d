package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/** Gives an object that is known when the plan is built. */
final class ConstantOp extends Op {
  private final Object value;

  ConstantOp(Object value) {
    this.value = value;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return value;
  }

  @Override
  void emit(PlanEmitter out) {
    out.push(value, Object.class);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }

  @Override
  Class<?> resultClass() {
    return value.getClass();
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
