package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/** Gives a scope input: the scope's own, or else its nearest ancestor's. */
final class InputOp extends Op {
  private final int cell;
  private final Key<?> key;

  InputOp(int cell, Key<?> key) {
    this.cell = cell;
    this.key = key;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    DefaultScope scope = (DefaultScope) requireNonNull(owner);
    Object value = ScopeSlots.read(scope.cells, cell);
    value = value != null ? value : scope.inheritInput(cell);
    if (value == null) {
      throw new ResolutionException(
          "The scope input "
              + key
              + " is not set in this scope. Call scope.set(...) before resolving what needs it.");
    }
    return value;
  }

  @Override
  void emit(PlanEmitter out) {
    out.readOrElse(cell, () -> out.callRun(this));
  }

  @Override
  boolean isRepeatable() {
    return true;
  }

  @Override
  boolean isImmediate() {
    return true;
  }
}
