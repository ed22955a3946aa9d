package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Creates a scoped service under a claim on its slot.
 *
 * @param early all that the creation needs, if a thread that then loses the claim has done no harm
 *     by fetching it. The claim then covers one call, and is cheaper. Else null.
 */
record CreateScopedOp(int slot, ServiceGraph.Service service, @Nullable List<Op> early, Op creation)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope nullable, @Nullable TeardownEntry teardown) {
    DefaultScope scope = requireNonNull(nullable);
    if (early != null) {
      for (int i = 0; i < early.size(); i++) {
        early.get(i).select(scope).run(scope, null);
      }
    }
    boolean marking = early != null && scope.mayMark();
    Object value = scope.claimOrMark(slot, service, marking);
    if (value == null) {
      try {
        value = creation.run(scope, null);
        scope.fill(slot, value);
      } finally {
        scope.release(slot, marking);
      }
    }
    return value;
  }

  @Override
  public void emit(PlanEmitter out) {
    MethodWriter code = out.code();
    if (early != null) {
      for (Op argument : early) {
        out.fetch(argument);
      }
    }
    int value = code.variable();
    out.loadScope().push(slot);
    out.push(service, ServiceGraph.Service.class);
    out.loadMarking(early != null).call(RuntimeMethods.CLAIM);
    int found = code.store(value).load(value).jumpIfNotNull();
    int start = code.position();
    creation.emit(out);
    code.store(value);
    if (ScopeSlots.isPaged(slot)) {
      out.loadScope().push(slot).load(value).call(RuntimeMethods.FILL);
    } else {
      code.load(PlanEmitter.SLOTS).push(slot).load(value).call(RuntimeMethods.FILL_FLAT);
    }
    int normal = code.catchSince(start);
    emitRelease(out).throwException();
    code.bindLabel(normal);
    emitRelease(out).bindLabel(found).load(value);
  }

  private MethodWriter emitRelease(PlanEmitter out) {
    out.loadScope().push(slot);
    return out.loadMarking(early != null).call(RuntimeMethods.RELEASE);
  }
}
