package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an {@code Optional} that is present. */
final class OptionalOp extends Op {
  private final Op content;

  OptionalOp(Op content) {
    this.content = content;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return Optional.of(content.run(owner, context));
  }

  @Override
  void emit(PlanEmitter out) {
    out.code().load(out.fetch(content)).call(RuntimeMethods.PRESENT);
  }

  @Override
  boolean isRepeatable() {
    return content.isRepeatable();
  }

  @Override
  boolean isImmediate() {
    return content.isImmediate();
  }

  @Override
  Op firstStep() {
    return content;
  }
}
