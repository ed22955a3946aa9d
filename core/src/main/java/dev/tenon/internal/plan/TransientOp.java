package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownOwner;
import org.jspecify.annotations.Nullable;

/**
 * Creates a new instance each time: a transient, a fresh instance, or an assisted factory's
 * product.
 */
final class TransientOp extends TieredOp {
  TransientOp(PlanCompiler compiler, Class<?> resultClass) {
    super(compiler, resultClass);
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {

    if (compiled == null && --runsUntilRequest <= 0) {
      requestCompilation();
    }
    Plan code = compiled;
    return (code != null ? code : creation).run(owner, context);
  }

  @Override
  void emit(PlanEmitter out) {
    out.callPlan(this);
  }

  @Override
  void emitBody(PlanEmitter out) {
    creation.emit(out);
  }
}
