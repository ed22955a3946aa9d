package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.CreationClaim;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TeardownEntry;
import org.jspecify.annotations.Nullable;

/**
 * A singleton: takes it from its holder, or claims the holder and makes it.
 *
 * @param async its factory, if that can be started ahead of time
 */
record SingletonOp(SingletonBinding holder, Op creation, @Nullable AsyncCreateOp async)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    Object value = holder.peek();
    if (value == null) {
      value = holder.claimOrAwait();
    }
    if (!(value instanceof CreationClaim claim)) {
      return value;
    }
    DefaultScope ledger = null;
    try {
      ledger = async == null ? holder.newLedger() : async.takeLedger(holder);
      value = creation.run(ledger, null);
      holder.publish(ledger, value);
    } catch (Throwable failure) {
      // Still under the claim, so that the next attempt finds free what this one took.
      if (ledger != null) {
        if (async != null) {
          async.abandonIn(ledger, failure);
        }
        SingletonBinding.discard(ledger, failure);
      }
      throw failure;
    } finally {
      holder.release(claim);
    }
    holder.checkUsable();
    return value;
  }

  /** To code compiled after it was created, a singleton is a constant. */
  @Override
  public void emit(PlanEmitter out) {
    Object instance = holder.peek();
    if (instance != null) {
      out.push(instance, Object.class);
    } else {
      out.callRun(this);
    }
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }
}
