package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.ScopedBinding;
import dev.tenon.internal.runtime.Slot;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a scoped service: from its slot, or else by claiming the slot and creating it. */
final class ScopedOp extends TieredOp {
  /** Replaced, without a fence, by one with a longer chain: it has only final state. */
  private Slot slot;

  // Those of the slot, to spare the interpreter a load.
  private final int index;
  private final int path;

  private final boolean confined;

  /** As {@link SingletonOp#leading}; null for all but the deepest services. */
  @Nullable List<ScopedOp> leading;

  ScopedOp(PlanCompiler compiler, Class<?> resultClass, Slot slot, boolean confined) {
    super(compiler, resultClass);
    this.slot = slot;
    this.index = slot.index();
    this.path = slot.path();
    this.confined = confined;
  }

  private @Nullable Object[] cellsIn(DefaultScope scope) {
    return path == ScopedBinding.FLAT
        ? scope.cells
        : ScopeSlots.nodeOf(scope, slot.service(), path);
  }

  /** Finds the slots that are claimed right after this one. It grows as singletons are created. */
  private void updateChain() {
    long chain = slot.bit();
    for (Op step = creation; step != null && chain != 0; step = step.firstStep()) {
      if (step instanceof ScopedOp next) {
        if (next.slot.word() != slot.word()) {
          break;
        }
        chain |= next.slot.bit();
      }
    }
    if (chain != slot.chain()) {
      slot = slot.withChain(chain);
    }
  }

  @Nullable Object peek(DefaultScope scope) {
    return ScopeSlots.read(cellsIn(scope), index);
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    DefaultScope scope = (DefaultScope) requireNonNull(owner);
    @Nullable Object[] cells = cellsIn(scope);
    List<ScopedOp> first = leading;
    if (first != null && ScopeSlots.read(cells, index) == null) {
      for (int i = 0; i < first.size(); i++) {
        first.get(i).run(scope, null);
      }
    }
    Object instance = getOrClaim(scope, cells);
    if (instance != null) {
      return instance;
    }
    try {
      instance = creation.run(scope, null);
      ScopeSlots.publish(scope, cells, index, instance);
    } catch (Throwable failure) {
      try {
        ScopeSlots.release(scope, cells, index);
      } catch (VirtualMachineError exhausted) {
        if (cells[index + 1] == null) {
          scope.reservationsCancelled = true;
        }
        cells[index + 1] = cells;
      }

      throw failure;
    }

    return instance;
  }

  // Apart from run(), whose frame stays on the stack for each level of a chain.
  private @Nullable Object getOrClaim(DefaultScope scope, @Nullable Object[] cells) {
    Object instance = ScopeSlots.read(cells, index);
    if (instance != null) {
      return instance;
    }
    if (compiled == null && --runsUntilRequest <= 0) {
      updateChain();
      requestCompilation();
    }
    Plan code = compiled;
    if (code != null) {
      return code.run(scope, null);
    }
    return confined
        ? ScopeSlots.claimConfined(scope, cells, slot)
        : ScopeSlots.claim(scope, cells, slot);
  }

  /** Runs an action under the claim, unless the service exists. */
  void ifAbsent(DefaultScope scope, Runnable action) {
    @Nullable Object[] cells = cellsIn(scope);
    if (ScopeSlots.claim(scope, cells, slot) == null) {
      try {
        action.run();
      } finally {
        try {
          ScopeSlots.release(scope, cells, index);
        } catch (VirtualMachineError exhausted) {
          if (cells[index + 1] == null) {
            scope.reservationsCancelled = true;
          }
          cells[index + 1] = cells;
        }
      }
    }
  }

  // Each user has its own branch, so the JIT drops the call where the service is always there.
  @Override
  void emit(PlanEmitter out) {
    if (path == ScopedBinding.FLAT) {
      out.readOrElse(index, () -> out.callPlan(this));
    } else {
      out.callPlan(this);
    }
  }

  @Override
  void emitBody(PlanEmitter out) {
    updateChain();
    MethodWriter code = out.code();
    int cells = code.variable();
    int instance = code.variable();
    if (path == ScopedBinding.FLAT) {
      out.loadCells().store(cells);
    } else {
      out.loadScope();
      out.push(slot.service(), Object.class)
          .push(path)
          .call(RuntimeMethods.NODE_OF)
          .duplicate()
          .store(cells)
          .push(index)
          .call(RuntimeMethods.READ)
          .store(instance);
      out.returnIfNotNull(instance);
    }
    loadScopeAndCells(out, cells);
    out.push(slot, Slot.class)
        .call(confined ? RuntimeMethods.CLAIM_CONFINED : RuntimeMethods.CLAIM)
        .store(instance);
    out.returnIfNotNull(instance);

    int start = code.position();
    creation.emit(out);
    code.store(instance);
    loadScopeAndCells(out, cells).push(index).load(instance).call(RuntimeMethods.PUBLISH);
    int succeeded = code.catchSince(start);
    code.store(instance);
    emitRelease(out, cells);
    code.load(instance).cast(Throwable.class).throwException();

    code.bindLabel(succeeded);
    code.load(instance);
  }

  private void emitRelease(PlanEmitter out, int cells) {
    MethodWriter code = out.code();
    int start = code.position();
    loadScopeAndCells(out, cells).push(index).call(RuntimeMethods.RELEASE);
    int released = code.catchSince(start);
    code.pop();
    int heldByCell = loadClaimCell(code, cells).element().jumpIfNotNull();
    out.loadScope().push(1).putField(RuntimeMethods.RESERVATIONS_CANCELLED).bindLabel(heldByCell);
    loadClaimCell(code, cells).load(cells).storeElement().bindLabel(released);
  }

  private static MethodWriter loadScopeAndCells(PlanEmitter out, int cells) {
    return out.loadScope().load(cells).cast(Object[].class);
  }

  private MethodWriter loadClaimCell(MethodWriter code, int cells) {
    return code.load(cells).cast(Object[].class).push(index + 1);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }
}
