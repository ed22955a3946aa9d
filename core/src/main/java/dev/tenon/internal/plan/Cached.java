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

  /** Its one call, if that is quiet; else null. */
  @Nullable Call quietCall() {
    return creation instanceof Creation plain && plain.isQuiet() ? plain.make() : null;
  }

  @Override
  public void emit(Emitter out) {
    Code code = out.code();
    boolean quiet = quietCall() != null;
    int found =
        code.load(Emitter.SCOPE)
            .push(slot)
            .call(Slots.class, quiet ? "peek" : "find")
            .store(Emitter.MADE)
            .load(Emitter.MADE)
            .jumpIfNotNull();
    if (quiet) {
      new Batch(this, out).emit();
    } else {
      emitClaimed(out);
    }
    code.land(found);
    code.load(Emitter.MADE);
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
