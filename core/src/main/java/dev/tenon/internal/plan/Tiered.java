package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.runtime.Binding;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeLock;
import dev.tenon.internal.runtime.ScopeState;
import org.jspecify.annotations.Nullable;

/** A plan that runs its tree until it is hot, and compiled code from then on. */
final class Tiered extends Plan implements Op {
  /** Below the 127 calls after which the JDK would spin a class for each handle on its own. */
  private static final int HOT = 100;

  private static final Op UNSET = new Leaves.Constant("unset");

  /** Set once at build: providers let plans refer to each other in a circle. */
  Op tree = UNSET;

  /** Told when there is compiled code, so that callers skip this object. */
  @Nullable Binding binding;

  // Racy on purpose: a lost count delays compiling, and compiling twice does no harm.
  private int runs;
  private @Nullable Plan compiled;

  Tiered() {}

  Tiered(Op tree) {
    this.tree = tree;
  }

  @Override
  public Object run(@Nullable ScopeState scope) {
    return select(scope).run(scope, null);
  }

  @Override
  public Object run(@Nullable ScopeState scope, @Nullable Entry teardown) {
    Plan code = compiled;
    return code != null ? code.run(scope) : run(scope);
  }

  @Override
  public Op select(@Nullable ScopeState scope) {
    if (runs < HOT && isAboutToMake(scope) && ++runs == HOT) {
      compile(scope);
    }
    return compiled != null ? this : tree;
  }

  private boolean isAboutToMake(@Nullable ScopeState scope) {
    return tree instanceof Cached cached
        ? requireNonNull(scope).peek(cached.slot()) == null
        : tree instanceof Creation;
  }

  private void compile(@Nullable ScopeState scope) {
    ScopeLock.release(scope);
    try {
      Plan code = Emitter.compile(this);
      compiled = code;
      if (code != null && binding != null) {
        binding.upgrade(code);
      }
    } catch (ReflectiveOperationException | LinkageError | UnsupportedOperationException e) {
      System.getLogger("dev.tenon")
          .log(
              System.Logger.Level.WARNING,
              "A plan could not be compiled, and keeps running as a tree.",
              e);
    }
  }

  @Override
  public void emit(Emitter out) {
    if (tree instanceof Cached || tree instanceof Creation) {
      out.callPlan(this);
    } else {
      tree.emit(out);
    }
  }

  @Override
  public boolean isRepeatable() {
    return tree.isRepeatable();
  }
}
