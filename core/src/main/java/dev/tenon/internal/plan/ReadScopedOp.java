package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.TeardownEntry;
import org.jspecify.annotations.Nullable;

/** A scoped service or a scope input: what is in its slot, or else what {@code missing} gives. */
record ReadScopedOp(int slot, Op missing) implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    Object value = requireNonNull(scope).peek(slot);
    return value != null ? value : missing.select(scope).run(scope, null);
  }

  @Override
  public Op select(@Nullable DefaultScope scope) {
    return requireNonNull(scope).peek(slot) != null ? this : missing.select(scope);
  }

  // Each user has its own branch, so the JIT drops the call where the service is always there.
  @Override
  public void emit(PlanEmitter out) {
    MethodWriter code = out.code();
    int value = code.variable();
    int found =
        code.load(PlanEmitter.SLOTS)
            .push(slot)
            .call(ScopeSlots.isPaged(slot) ? RuntimeMethods.READ_PAGED : RuntimeMethods.READ_FLAT)
            .store(value)
            .load(value)
            .jumpIfNotNull();
    missing.emit(out);
    code.store(value).bindLabel(found).load(value);
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }
}
