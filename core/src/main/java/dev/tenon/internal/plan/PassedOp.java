package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/**
 * Stands for an argument that its {@link CallOp} is passed, and does not compute. It may be null.
 */
final class PassedOp extends Op {
  /** For an injection point that can do without its service. */
  static final PassedOp NULL = new PassedOp(-1);

  /** The object whose member is injected. */
  static final PassedOp RECEIVER = new PassedOp(-2);

  private final int index;

  /** Stands for an argument of an assisted factory's method. */
  PassedOp(int index) {
    this.index = index;
  }

  @Nullable Object valueIn(@Nullable Object passed) {
    if (index >= 0) {
      return ((Object[]) requireNonNull(passed))[index];
    }
    return this == RECEIVER ? passed : null;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    throw new UnsupportedOperationException("Only a call knows this value.");
  }

  @Override
  void emit(PlanEmitter out) {
    if (index >= 0) {
      out.loadAssistedArguments().push(index).element();
    } else if (this == RECEIVER) {
      out.code().load(out.receiver);
    } else {
      out.code().pushNull();
    }
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
