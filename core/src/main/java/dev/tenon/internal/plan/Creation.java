package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.Code;
import dev.tenon.internal.runtime.Custody;
import dev.tenon.internal.runtime.Entry;
import dev.tenon.internal.runtime.ScopeState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes one object, injects its members, and hands it to its scope, also if a step fails. */
record Creation(Custody custody, boolean takesTeardown, Call make, List<Call> members)
    implements Op {
  @Override
  public Object run(@Nullable ScopeState scope, @Nullable Entry outer) {
    Entry teardown = takesTeardown ? custody.begin(requireNonNull(scope)) : null;
    Object made = null;
    try {
      made = make.run(scope, teardown, null);
      for (int i = 0; i < members.size(); i++) {
        members.get(i).run(scope, teardown, made);
      }
    } catch (Throwable failure) {
      throw custody.failed(failure, scope, teardown, made);
    }
    custody.succeeded(scope, teardown, made);
    return made;
  }

  @Override
  public void emit(Emitter out) {
    Code code = out.code();
    if (takesTeardown) {
      code.push(custody, Custody.class)
          .load(Emitter.SCOPE)
          .call(Custody.class, "begin")
          .store(Emitter.TEARDOWN);
    }
    int start = code.position();
    make.emit(out, false);
    code.store(Emitter.MADE);
    for (Call member : members) {
      member.emit(out, true);
      code.pop();
    }
    int normal = code.catchSince(start);
    code.store(Emitter.THROWN).push(custody, Custody.class).load(Emitter.THROWN);
    out.loadScopeAndTeardown().load(Emitter.MADE).call(Custody.class, "failed").raise();
    code.land(normal);
    if (needsCustody()) {
      code.push(custody, Custody.class);
      out.loadScopeAndTeardown().load(Emitter.MADE).call(Custody.class, "succeeded");
    }
    code.load(Emitter.MADE);
  }

  @Override
  public int weight() {
    return 2 + make.weight() + members.stream().mapToInt(Call::weight).sum();
  }

  /** Whether the whole creation is one quiet call. */
  boolean isQuiet() {
    return !needsCustody() && members.isEmpty() && make.isQuiet();
  }

  private boolean needsCustody() {
    return takesTeardown || custody.closing() != Custody.Closing.NEVER;
  }
}
