package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.bytecode.Code;
import dev.tenon.internal.runtime.Claim;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.ScopeState;
import dev.tenon.internal.runtime.Slots;
import org.jspecify.annotations.Nullable;

/** A scoped service: takes it from its slot, or claims the slot and makes it. */
record Cached(int slot, ServiceGraph.Service service, Op creation) implements Op {
  @Override
  public Object run(@Nullable ScopeState scope, @Nullable Entry teardown) {
    Object value = requireNonNull(scope).find(slot);
    if (value != null) {
      return value;
    }
    Claim claim = scope.claim(slot, service);
    try {
      value = creation.run(scope, null);
      return value;
    } finally {
      scope.settle(slot, claim, value);
    }
  }

  @Override
  public void emit(Emitter out) {
    int found = emitFind(out.code());
    if (creation instanceof Creation plain && plain.isQuiet()) {
      emitUnclaimed(out, plain.make());
    } else {
      emitClaimed(out);
    }
    out.code().land(found);
    out.code().load(Emitter.MADE);
  }

  private void emitClaimed(Emitter out) {
    Code code = out.code();
    code.load(Emitter.SCOPE)
        .push(slot)
        .push(service, ServiceGraph.Service.class)
        .call(Slots.class, "claim")
        .store(Emitter.CLAIM);
    int start = code.position();
    creation.emit(out);
    code.store(Emitter.MADE);
    int normal = code.catchSince(start);
    beginSettle(code).pushNull().call(Slots.class, "settle").raise();
    code.land(normal);
    beginSettle(code).load(Emitter.MADE).call(Slots.class, "settle");
  }

  // A quiet creation runs under the lock, so it needs no claim. Fetching its arguments may have
  // dropped the lock, which is why the slot is looked at again.
  private void emitUnclaimed(Emitter out, Call make) {
    Code code = out.code();
    make.emitArguments(out);
    int foundMeanwhile = emitFind(code);
    make.emitInvoke(out);
    code.store(Emitter.MADE)
        .load(Emitter.SCOPE)
        .push(slot)
        .load(Emitter.MADE)
        .call(Slots.class, "fill");
    code.land(foundMeanwhile);
  }

  private int emitFind(Code code) {
    return code.load(Emitter.SCOPE)
        .push(slot)
        .call(Slots.class, "find")
        .store(Emitter.MADE)
        .load(Emitter.MADE)
        .jumpIfNotNull();
  }

  private Code beginSettle(Code code) {
    return code.load(Emitter.SCOPE).push(slot).load(Emitter.CLAIM).cast(Claim.class);
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  @Override
  public int weight() {
    return 1 + creation.weight();
  }
}
