package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives a function's result for the value of another operation. */
final class MappedOp extends Op {
  private final Op source;
  private final UnaryOperator<Object> function;

  MappedOp(Op source, UnaryOperator<Object> function) {
    this.source = source;
    this.function = function;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return function.apply(source.run(owner, context));
  }
}
