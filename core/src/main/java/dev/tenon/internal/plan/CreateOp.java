package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.ResourceClass;
import dev.tenon.internal.runtime.TeardownEntry;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Creates one object, checks it, injects its members, and hands it to its owner, also if a step
 * fails.
 */
final class CreateOp extends Op {
  /** What is done with the value that the creating call returns. */
  enum Result {
    AS_IS,
    CHECKED,
    AWAITED,
    OPTIONAL
  }

  /** Which {@code Teardown} its calls are given. */
  enum Hooks {
    NONE,
    OWN,
    /** That of the service whose injection point it fills. */
    OUTER
  }

  private final InstanceOwnership ownership;
  private final Hooks hooks;
  private final Result result;
  final CallOp creator;
  private final CallOp[] members;

  CreateOp(InstanceOwnership ownership, Hooks hooks, Result result, List<CallOp> calls) {
    this.ownership = ownership;
    this.hooks = hooks;
    this.result = result;
    this.creator = calls.get(0);
    this.members = calls.subList(1, calls.size()).toArray(new CallOp[0]);
  }

  private boolean isChecked() {
    return result == Result.CHECKED || result == Result.AWAITED;
  }

  private boolean hasTeardown() {
    return hooks == Hooks.OWN || ownership.closing() != InstanceOwnership.Closing.NEVER;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {

    // This frame stays on the stack for each level of a chain, so the work is in other methods.
    TeardownEntry entry = begin(owner);
    Object instance = null;
    ResolutionException refusal;
    try {
      Object given = hooks == Hooks.OUTER ? context : entry;
      Object value =
          creator.isSimple ? creator.callSimple(owner, given) : creator.call(owner, given, context);
      // No call comes between a creation and this store, since an overflow there would lose it.
      instance = result == Result.AWAITED ? ownership.awaitStage(owner, entry, value) : value;
      if (result == Result.OPTIONAL) {
        instance = Optional.ofNullable(value);
      }
      for (CallOp member : members) {
        member.call(owner, entry, instance);
      }
      refusal = checkAndRegister(owner, entry, instance);
    } catch (Throwable failure) {
      try {
        ownership.registerFailed(failure, owner, entry, instance);
      } catch (VirtualMachineError exhausted) {
        if (owner != null) {
          owner.stranded = new Object[] {ownership, failure, entry, instance, owner.stranded};
        }
      }
      throw ownership.unchecked(failure);
    }
    if (refusal != null) {
      throw refusal;
    }
    return requireNonNull(instance);
  }

  private @Nullable TeardownEntry begin(@Nullable TeardownOwner owner) {
    if (result == Result.AWAITED) {
      InstanceOwnership.shareScope(owner);
    }
    return hooks == Hooks.OWN
        ? InstanceOwnership.begin(requireNonNull(owner), ownership.service())
        : null;
  }

  // Only a constructed object has members to inject, and that needs no check.
  private @Nullable ResolutionException checkAndRegister(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, @Nullable Object instance)
      throws Throwable {
    TeardownEntry accepted = isChecked() ? ownership.acceptResult(owner, entry, instance) : entry;
    return hasTeardown() ? ownership.register(owner, accepted, instance) : null;
  }

  @Override
  void emit(PlanEmitter out) {
    MethodWriter code = out.code();
    int entry = code.variable();
    int instance = code.variable();
    int thrown = code.variable();
    if (hooks == Hooks.OWN) {
      out.loadOwner();
      out.push(ownership.service(), ServiceGraph.Service.class)
          .call(RuntimeMethods.BEGIN)
          .store(entry);
      out.teardown = entry;
    }
    int start = code.position();
    emitCreation(out, entry, instance);
    for (CallOp member : members) {
      out.receiver = instance;
      member.emitCall(out);
      code.pop();
    }
    emitRegister(out, entry, instance, thrown);
    int succeeded = code.catchSince(start);
    code.store(thrown);
    if (hasTeardown()) {
      emitRegisterFailed(out, entry, instance, thrown);
    }
    out.throwUnchecked(ownership, thrown);
    code.bindLabel(succeeded);
    if (hasTeardown()) {
      int accepted = code.load(thrown).jumpIfNull();
      code.load(thrown).cast(Throwable.class).throwException();
      code.bindLabel(accepted);
    }
    code.load(instance);
  }

  private void emitCreation(PlanEmitter out, int entry, int instance) {
    MethodWriter code = out.code();
    if (result == Result.AWAITED) {
      out.loadOwner().call(RuntimeMethods.SHARE_SCOPE);
    }
    creator.emitCall(out);
    if (result == Result.AWAITED) {
      int stage = code.variable();
      code.store(stage);
      loadOwnerAndEntry(out.push(ownership, InstanceOwnership.class), out, entry)
          .load(stage)
          .call(RuntimeMethods.AWAIT_STAGE);
    } else if (result == Result.OPTIONAL) {
      code.call(RuntimeMethods.MAYBE);
    }
    code.store(instance);
  }

  // The JIT folds the test for the usual class wherever it sees the object being created.
  private void emitRegister(PlanEmitter out, int entry, int instance, int refusal) {
    MethodWriter code = out.code();
    ResourceClass usual = ownership.usualClass();
    if (result == Result.AS_IS
        && hooks == Hooks.OWN
        && ownership.closing() == InstanceOwnership.Closing.NEVER) {
      emitRegisterHooks(out, entry, refusal);
      return;
    }
    if (usual == null) {
      emitCheckAndRegister(out, entry, instance, refusal);
      return;
    }
    code.load(instance);
    int unusual = out.push(usual.type, Class.class).call(RuntimeMethods.IS_OF_CLASS).jumpIfFalse();
    if (usual.isCloseable() && ownership.closing() != InstanceOwnership.Closing.NEVER) {
      // The verifier asks for no cast to an interface, and on JDK 17 that cast is slow.
      loadOwnerAndEntry(out.push(ownership, InstanceOwnership.class), out, entry).load(instance);
      if (ownership.closing() == InstanceOwnership.Closing.ALWAYS) {
        code.call(RuntimeMethods.REGISTER_CONSTRUCTED);
      } else {
        out.push(usual, ResourceClass.class).call(RuntimeMethods.REGISTER_RETURNED);
      }
      code.store(refusal);
    } else if (hooks == Hooks.OWN) {
      emitRegisterHooks(out, entry, refusal);
    }
    int done = code.jump();
    code.bindLabel(unusual);
    emitCheckAndRegister(out, entry, instance, refusal);
    code.bindLabel(done);
  }

  private void emitRegisterHooks(PlanEmitter out, int entry, int refusal) {
    loadOwnerAndEntry(out.push(ownership, InstanceOwnership.class), out, entry)
        .call(RuntimeMethods.REGISTER_HOOKS)
        .store(refusal);
  }

  private void emitCheckAndRegister(PlanEmitter out, int entry, int instance, int refusal) {
    if (isChecked()) {
      loadOwnerAndEntry(out.push(ownership, InstanceOwnership.class), out, entry)
          .load(instance)
          .call(RuntimeMethods.ACCEPT_RESULT)
          .store(entry);
    }
    if (hasTeardown()) {
      loadOwnerAndEntry(out.push(ownership, InstanceOwnership.class), out, entry)
          .load(instance)
          .call(RuntimeMethods.REGISTER)
          .store(refusal);
    }
  }

  private void emitRegisterFailed(PlanEmitter out, int entry, int instance, int thrown) {
    MethodWriter code = out.code();
    int start = code.position();
    out.push(ownership, InstanceOwnership.class).load(thrown).cast(Throwable.class);
    loadOwnerAndEntry(code, out, entry).load(instance).call(RuntimeMethods.REGISTER_FAILED);
    int registered = code.catchSince(start);
    code.pop();
    int noOwner = out.loadOwner().jumpIfNull();
    out.loadOwner().newArray(5).duplicate().push(0);
    out.push(ownership, InstanceOwnership.class).storeElement();
    int cell = 1;
    for (int variable : new int[] {thrown, entry, instance}) {
      code.duplicate().push(cell++).load(variable).storeElement();
    }
    code.duplicate().push(cell);
    out.loadOwner()
        .getField(RuntimeMethods.STRANDED)
        .storeElement()
        .putField(RuntimeMethods.STRANDED);
    code.bindLabel(noOwner).bindLabel(registered);
  }

  private static MethodWriter loadOwnerAndEntry(MethodWriter code, PlanEmitter out, int entry) {
    out.loadOwner();
    return code.load(entry).cast(TeardownEntry.class);
  }

  @Override
  Op firstStep() {
    return creator;
  }
}
