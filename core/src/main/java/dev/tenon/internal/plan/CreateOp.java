package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Creates one object, injects its members, and hands it to its scope, also if a step fails. */
record CreateOp(
    InstanceOwnership ownership,
    boolean takesTeardown,
    UserCodeCall creator,
    List<UserCodeCall> members)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry outer) {
    return create(scope, null);
  }

  @Override
  public Object make(@Nullable DefaultScope scope, @Nullable Object[] given) {
    return create(scope, given);
  }

  private Object create(@Nullable DefaultScope scope, @Nullable Object @Nullable [] given) {
    TeardownEntry teardown = takesTeardown ? ownership.begin(requireNonNull(scope)) : null;
    Object instance = null;
    try {
      instance = creator.run(scope, teardown, null, given);
      for (int i = 0; i < members.size(); i++) {
        members.get(i).run(scope, teardown, instance, null);
      }
    } catch (Throwable failure) {
      throw ownership.failed(failure, scope, teardown, instance);
    }
    ownership.succeeded(scope, teardown, instance);
    return instance;
  }

  @Override
  public void emit(PlanEmitter out) {
    MethodWriter code = out.code();
    if (takesTeardown) {
      out.push(ownership, InstanceOwnership.class);
      out.loadScope().call(RuntimeMethods.BEGIN);
      out.storeTeardown();
    }
    int instance = code.variable();
    int start = code.position();
    creator.emit(out, UserCodeCall.NO_RECEIVER);
    code.store(instance);
    for (UserCodeCall member : members) {
      member.emit(out, instance);
      code.pop();
    }
    int normal = code.catchSince(start);
    int thrown = code.variable();
    code.store(thrown);
    out.push(ownership, InstanceOwnership.class).load(thrown).cast(Throwable.class);
    out.loadScopeAndTeardown().load(instance).call(RuntimeMethods.FAILED).throwException();
    code.bindLabel(normal);
    if (takesTeardown || ownership.closing() != InstanceOwnership.Closing.NEVER) {
      out.push(ownership, InstanceOwnership.class);
      out.loadScopeAndTeardown().load(instance).call(RuntimeMethods.SUCCEEDED);
    }
    code.load(instance);
  }

  /**
   * What it needs besides its teardown, if it is one call and all that is repeatable; else null.
   */
  @Nullable List<Op> repeatableNeeds() {
    List<Op> needs = new ArrayList<>();
    for (Op argument : creator.arguments()) {
      if (argument.isRepeatable()) {
        needs.add(argument);
      } else if (!(argument instanceof Leaves.TeardownOp
          || argument instanceof Leaves.AssistedArgumentOp)) {
        return null;
      }
    }
    return members.isEmpty() ? needs : null;
  }
}
