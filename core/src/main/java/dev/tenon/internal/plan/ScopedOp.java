package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.ScopedBinding;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a scoped service: from its slot, or else by claiming the slot and creating it. */
final class ScopedOp extends TieredOp {
  private final ServiceGraph.Service service;

  /** Its index in the scope's array; or zero, in the node that {@link #path} leads to. */
  private final int slot;

  private final int path;
  private final boolean confined;

  /** As {@link SingletonOp#leading}; null for all but the deepest services. */
  @Nullable List<ScopedOp> leading;

  ScopedOp(
      PlanCompiler compiler,
      Class<?> resultClass,
      ServiceGraph.Service service,
      SlotLayout.Slot slot,
      boolean confined) {
    super(compiler, resultClass);
    this.service = service;
    this.slot = slot.index();
    this.path = slot.path();
    this.confined = confined;
  }

  private @Nullable Object[] cellsIn(DefaultScope scope) {
    return path == ScopedBinding.FLAT ? scope.cells : ScopeSlots.nodeOf(scope, service, path);
  }

  @Nullable Object peek(DefaultScope scope) {
    return ScopeSlots.read(cellsIn(scope), slot);
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    DefaultScope scope = (DefaultScope) requireNonNull(owner);
    @Nullable Object[] cells = cellsIn(scope);
    List<ScopedOp> first = leading;
    if (first != null && ScopeSlots.read(cells, slot) == null) {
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
      ScopeSlots.publish(scope, cells, slot, instance);
    } catch (Throwable failure) {
      try {
        ScopeSlots.release(scope, cells, slot);
      } catch (VirtualMachineError exhausted) {
        cells[slot + 1] = null;
      }

      throw failure;
    }

    return instance;
  }

  // Apart from run(), whose frame stays on the stack for each level of a chain.
  private @Nullable Object getOrClaim(DefaultScope scope, @Nullable Object[] cells) {
    Object instance = ScopeSlots.read(cells, slot);
    if (instance != null) {
      return instance;
    }
    if (compiled == null && --runsUntilRequest <= 0) {
      requestCompilation();
    }
    Plan code = compiled;
    if (code != null) {
      return code.run(scope, null);
    }
    return confined
        ? ScopeSlots.claimConfined(scope, cells, slot, service)
        : ScopeSlots.claim(scope, cells, slot, service);
  }

  /** Runs an action under the claim, unless the service exists. */
  void ifAbsent(DefaultScope scope, Runnable action) {
    @Nullable Object[] cells = cellsIn(scope);
    if (ScopeSlots.claim(scope, cells, slot, service) == null) {
      try {
        action.run();
      } finally {
        try {
          ScopeSlots.release(scope, cells, slot);
        } catch (VirtualMachineError exhausted) {
          cells[slot + 1] = null;
        }
      }
    }
  }

  // Each user has its own branch, so the JIT drops the call where the service is always there.
  @Override
  void emit(PlanEmitter out) {
    if (path == ScopedBinding.FLAT) {
      out.readOrElse(slot, () -> out.callPlan(this));
    } else {
      out.callPlan(this);
    }
  }

  @Override
  void emitBody(PlanEmitter out) {
    MethodWriter code = out.code();
    int cells = code.variable();
    int instance = code.variable();
    if (path == ScopedBinding.FLAT) {
      out.loadCells().store(cells);
    } else {
      out.loadOwner().cast(DefaultScope.class);
      out.push(service, Object.class)
          .push(path)
          .call(RuntimeMethods.NODE_OF)
          .duplicate()
          .store(cells)
          .push(slot)
          .call(RuntimeMethods.READ)
          .store(instance);
      out.returnIfNotNull(instance);
    }
    out.loadOwner();
    loadSlot(code, cells);
    out.push(service, ServiceGraph.Service.class)
        .call(confined ? RuntimeMethods.CLAIM_CONFINED : RuntimeMethods.CLAIM)
        .store(instance);
    out.returnIfNotNull(instance);

    int start = code.position();
    creation.emit(out);
    code.store(instance);
    loadSlot(out.loadOwner(), cells).load(instance).call(RuntimeMethods.PUBLISH);
    int succeeded = code.catchSince(start);
    code.store(instance);
    int release = code.position();
    loadSlot(out.loadOwner(), cells).call(RuntimeMethods.RELEASE);
    int released = code.catchSince(release);
    code.pop()
        .load(cells)
        .cast(Object[].class)
        .push(slot + 1)
        .pushNull()
        .storeElement()
        .bindLabel(released);
    code.load(instance).cast(Throwable.class).throwException();

    code.bindLabel(succeeded);
    code.load(instance);
  }

  private MethodWriter loadSlot(MethodWriter code, int cells) {
    return code.load(cells).cast(Object[].class).push(slot);
  }

  @Override
  boolean isRepeatable() {
    return true;
  }
}
