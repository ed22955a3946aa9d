package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.TeardownEntry;
import org.jspecify.annotations.Nullable;

/** A scoped service that is created in the outermost scope, and shared with its children. */
record InheritedOp(Op service) implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    DefaultScope outermost = requireNonNull(scope).outermost();
    return service.select(outermost).run(outermost, null);
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }
}
