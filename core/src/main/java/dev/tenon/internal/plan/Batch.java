package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.Code;
import dev.tenon.internal.runtime.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Emits a quiet scoped service and the quiet ones below it as straight code under one lock, without
 * claims. What else they need is fetched first, in the usual order; nothing can tell that they were
 * made after it.
 */
final class Batch {
  private static final int MAX_SERVICES = 128;

  /**
   * Services in one method. The JIT stops inlining constructors into a method that has grown large.
   */
  private static final int CHUNK = 8;

  // The variables of a chunk.
  private static final int ARRAY = Emitter.MADE;
  private static final int SERVICES = Emitter.THROWN;

  private final Cached root;
  private final Emitter out;
  private final Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Op> prerequisites = new ArrayList<>();

  /** Each after those it needs. */
  private final List<Cached> members = new ArrayList<>();

  Batch(Cached root, Emitter out) {
    this.root = root;
    this.out = out;
    gather(root, 1);
  }

  private void gather(Cached member, int depth) {
    for (Op argument : requireNonNull(member.quietCall()).arguments()) {
      if (seen.add(argument)) {
        Cached scoped = scoped(argument);
        if (scoped != null
            && scoped.quietCall() != null
            && members.size() + depth < MAX_SERVICES
            && out.afford(scoped.weight())) {
          gather(scoped, depth + 1);
        } else {
          prerequisites.add(argument);
        }
      }
    }
    members.add(member);
  }

  private static @Nullable Cached scoped(Op argument) {
    return argument instanceof Tiered plan && plan.tree instanceof Cached cached ? cached : null;
  }

  /** Leaves the root's service in the variable {@code MADE}. */
  void emit() {
    Code code = out.code();
    for (Op prerequisite : prerequisites) {
      prerequisite.emit(out);
      code.pop();
    }
    int unclaimed =
        code.load(Emitter.SCOPE).push(root.slot()).call(Slots.class, "lockUpTo").jumpIfNotNull();
    // Some slot here may be claimed, and the tree knows how to wait for it.
    out.callRun(root);
    code.returnValue();
    code.land(unclaimed);
    for (int start = 0; start < members.size(); start += CHUNK) {
      List<Cached> chunk = members.subList(start, Math.min(start + CHUNK, members.size()));
      out.callPart(CHUNK, () -> emitChunk(chunk));
    }
    code.load(Emitter.SCOPE).push(root.slot()).call(Slots.class, "peek").store(Emitter.MADE);
  }

  // The array and the services stay in variables: after each fence, the JIT would load them again.
  private void emitChunk(List<Cached> chunk) {
    Code code = out.code().load(Emitter.SCOPE).call(Slots.class, "root").store(ARRAY);
    for (int i = 0; i < chunk.size(); i++) {
      Cached member = chunk.get(i);
      int present =
          slot(member)
              .call(Slots.class, "read")
              .store(SERVICES + i)
              .load(SERVICES + i)
              .jumpIfNotNull();
      requireNonNull(member.quietCall()).emitQuiet(out, argument -> emitArgument(argument, chunk));
      code.store(SERVICES + i);
      slot(member).load(SERVICES + i).call(Slots.class, "fill").land(present);
    }
  }

  private void emitArgument(Op argument, List<Cached> chunk) {
    Cached scoped = scoped(argument);
    if (scoped == null) {
      argument.emit(out);
    } else if (chunk.contains(scoped)) {
      out.code().load(SERVICES + chunk.indexOf(scoped));
    } else {
      slot(scoped).call(Slots.class, "read");
    }
  }

  private Code slot(Cached service) {
    return out.code().load(ARRAY).cast(Object[].class).push(service.slot());
  }
}
