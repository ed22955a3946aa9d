package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plan that runs its tree until it is hot, and compiled code from then on. */
final class TieredPlan extends Plan implements Op {
  private static final Op UNSET = new Leaves.ConstantOp("unset");

  private final PlanCompiler compiler;

  /** Set once at build: providers let plans refer to each other in a circle. */
  Op tree = UNSET;

  /** Told when there is compiled code, so that callers skip this object. */
  @Nullable Consumer<Plan> upgrade;

  /** Whether it makes an assisted factory's product, and so is entered through {@code make}. */
  boolean takesArguments;

  // Racy on purpose: a stale value only means more walks. The compiler reads them under its guard.
  private boolean walked;
  private int walks;
  private boolean finished;
  private @Nullable Plan compiled;

  TieredPlan(PlanCompiler compiler) {
    this.compiler = compiler;
  }

  TieredPlan(PlanCompiler compiler, Op tree) {
    this.compiler = compiler;
    this.tree = tree;
  }

  @Override
  public Object call(
      @Nullable DefaultScope scope, @Nullable Object @Nullable [] slots, boolean marking) {
    return select(scope).run(scope, null);
  }

  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    Plan code = compiled;
    return code != null ? code.run(scope) : select(scope).run(scope, null);
  }

  @Override
  public Object make(
      @Nullable DefaultScope scope,
      @Nullable Object @Nullable [] slots,
      boolean marking,
      @Nullable Object[] given) {
    return make(scope, given);
  }

  @Override
  public Object make(@Nullable DefaultScope scope, @Nullable Object[] given) {
    Plan code = compiled;
    if (code == null) {
      return select(scope).make(scope, given);
    }
    return code.runWith(scope, given);
  }

  @Override
  public Op select(@Nullable DefaultScope scope) {
    if (!finished && callsUserCode()) {
      count();
    }
    return compiled != null ? this : tree;
  }

  private void count() {
    if (!walked) {
      walked = true;
      compiler.planUsed();
    }
    if (++walks >= compiler.interval) {
      walks = 0;
      compiler.request(this);
    }
  }

  private boolean callsUserCode() {
    return tree instanceof CreateScopedOp || tree instanceof CreateOp;
  }

  boolean isFinished() {
    return finished;
  }

  /** Takes its compiled code, or null to keep walking for good. */
  void finish(@Nullable Plan code) {
    compiled = code;
    finished = true;
    if (code != null && upgrade != null) {
      upgrade.accept(code);
    }
  }

  Plan fastest() {
    Plan code = compiled;
    return code != null ? code : this;
  }

  @Override
  public void emit(PlanEmitter out) {
    if (callsUserCode()) {
      out.callPlan(this);
    } else {
      tree.emit(out);
    }
  }

  @Override
  public boolean isRepeatable() {
    // Only fresh instances are planned after their users.
    return tree != UNSET && tree.isRepeatable();
  }
}
