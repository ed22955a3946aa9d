package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.Plan;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a service's creation in the interpreter until it is hot, and as compiled code from then on.
 */
abstract class TieredOp extends Op {
  private final PlanCompiler compiler;
  private final Class<?> resultClass;

  /** Set at build: providers let plans refer to each other in a circle. */
  @SuppressWarnings("NullAway.Init")
  Op creation;

  /** Told when there is compiled code, so that callers skip this object. */
  @Nullable Consumer<Plan> upgrade;

  // Racy on purpose: a stale value only means more interpreting.
  @Nullable Plan compiled;
  int runsUntilRequest = 1;
  private boolean used;
  private boolean finished;

  TieredOp(PlanCompiler compiler, Class<?> resultClass) {
    this.compiler = compiler;
    this.resultClass = resultClass;
  }

  /** Writes the body of its compiled class, up to the return. */
  abstract void emitBody(PlanEmitter out);

  /** Called when {@link #runsUntilRequest} has run out. */
  final void requestCompilation() {
    if (finished) {
      runsUntilRequest = Integer.MAX_VALUE;
      return;
    }
    runsUntilRequest = compiler.interval;
    if (!used) {
      used = true;
      compiler.planUsed();
      if (compiler.interval > 1) {
        return;
      }
    }
    compiler.request(this);
  }

  final boolean isFinished() {
    return finished;
  }

  /** Takes its compiled code, or null to be interpreted for good. */
  final void finish(@Nullable Plan code) {
    compiled = code;
    finished = true;
    if (code != null && upgrade != null) {
      upgrade.accept(code);
    }
  }

  final Plan fastest() {
    Plan code = compiled;
    return code != null ? code : this;
  }

  @Override
  final Class<?> resultClass() {
    return resultClass;
  }

  @Override
  final Op firstStep() {
    return creation;
  }
}
