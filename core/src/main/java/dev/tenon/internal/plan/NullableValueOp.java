package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives the result of a supplier's factory to an injection point that can do without one. */
final class NullableValueOp extends Op {
  private final InstanceOwnership ownership;

  /** Gives the result as an {@code Optional}. */
  private final Op factory;

  NullableValueOp(InstanceOwnership ownership, Op factory) {
    this.ownership = ownership;
    this.factory = factory;
  }

  @Override
  @SuppressWarnings("NullAway") // Only a call receives this value, and passes null on.
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    Object value = ((Optional<?>) factory.run(owner, context)).orElse(null);
    if (value != null) {
      ownership.checkType(value);
    }
    return value;
  }
}
