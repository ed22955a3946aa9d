package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/** Gives a scoped service that is created in the outermost scope, and shared with its children. */
final class InheritedOp extends Op {
  private final Op service;

  InheritedOp(Op service) {
    this.service = service;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return service.run(((DefaultScope) requireNonNull(owner)).outermost(), null);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }
}
