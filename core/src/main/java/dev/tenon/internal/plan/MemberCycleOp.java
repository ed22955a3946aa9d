package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.TeardownEntry;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Creates the objects of a cycle together, and gives them as an array. It is always interpreted.
 */
final class MemberCycleOp extends Op {
  /** The calls of one class, which are passed the array. */
  record Member(
      InstanceOwnership ownership,
      boolean takesTeardown,
      CallOp constructor,
      List<CallOp> injections,
      List<CallOp> callbacks) {}

  /** Gives one object of a cycle. */
  static final class ElementOp extends Op {
    private final Op cycle;
    private final int index;

    ElementOp(Op cycle, int index) {
      this.cycle = cycle;
      this.index = index;
    }

    @Override
    public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
      return ((Object[]) cycle.run(owner, null))[index];
    }
  }

  private final List<Member> members;

  MemberCycleOp(List<Member> members) {
    this.members = members;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    int size = members.size();
    @Nullable Object[] objects = new Object[size];
    @Nullable TeardownEntry[] entries = new TeardownEntry[size];
    int current = 0;
    try {
      for (; current < size; current++) {
        Member member = members.get(current);
        if (member.takesTeardown) {
          entries[current] =
              InstanceOwnership.begin(requireNonNull(owner), member.ownership.service());
        }
        objects[current] = member.constructor.call(owner, entries[current], objects);
      }
      for (current = 0; current < size; current++) {
        for (CallOp call : members.get(current).injections) {
          call.call(owner, entries[current], objects);
        }
      }
      for (current = 0; current < size; current++) {
        for (CallOp call : members.get(current).callbacks) {
          call.call(owner, entries[current], objects);
        }
      }
    } catch (Throwable failure) {
      for (int i = 0; i < size; i++) {
        members.get(i).ownership.registerFailed(failure, owner, entries[i], objects[i]);
      }
      throw members.get(current).ownership.unchecked(failure);
    }
    ResolutionException refusal = null;
    for (int i = 0; i < size; i++) {
      ResolutionException own = members.get(i).ownership.register(owner, entries[i], objects[i]);
      refusal = refusal != null ? refusal : own;
    }
    if (refusal != null) {
      throw refusal;
    }
    return objects;
  }
}
