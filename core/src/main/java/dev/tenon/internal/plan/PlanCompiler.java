package dev.tenon.internal.plan;

import dev.tenon.internal.support.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Compiles one container's hot plans: each once, and after those that it calls.
 *
 * <p>New code is several times slower than the warm walker until the JIT has been over it twice,
 * and the more plans share the requests, the longer that takes. So walks earn the right to compile,
 * at a price that rises with the number of plans in use.
 */
final class PlanCompiler {
  private static final int USUAL_INTERVAL = 100;

  /** In walks. Warming one plan costs about as much time as a twentieth of these. */
  private static final long HIGHEST_PRICE = 2_000_000;

  /** How often a plan is walked before it asks to be compiled, and between two such requests. */
  final int interval;

  private final boolean paced;
  private final AtomicBoolean busy = new AtomicBoolean();

  // Racy on purpose: a lost update only moves the time of compiling.
  private int plansInUse;
  private long credit;

  /** With a {@code fixedInterval}, each plan is compiled when it first asks. */
  PlanCompiler(@Nullable Integer fixedInterval) {
    this.paced = fixedInterval == null;
    this.interval = fixedInterval == null ? USUAL_INTERVAL : fixedInterval;
  }

  void planUsed() {
    plansInUse++;
  }

  /** Compiles a plan if that is earned, and no other thread is compiling: walking beats waiting. */
  void request(TieredPlan hot) {
    long price = paced ? Math.min((long) plansInUse * plansInUse / 8, HIGHEST_PRICE) : 0;
    credit += interval;
    if (credit < price || !busy.compareAndSet(false, true)) {
      return;
    }
    try {
      credit -= price * compile(hot);
    } catch (ReflectiveOperationException | LinkageError | UnsupportedOperationException e) {
      hot.finish(null);
      Log.CORE.warn("A plan could not be compiled, and keeps running as a tree.", e);
    } finally {
      busy.set(false);
    }
  }

  /** Returns how many plans it took. It does not recurse: the caller's stack may be deep. */
  private static int compile(TieredPlan hot) throws ReflectiveOperationException {
    int compiled = 0;
    Deque<PlanEmitter> path = new ArrayDeque<>();
    TieredPlan next = hot;
    do {
      if (next == null) {
        PlanEmitter written = path.pop();
        written.plan.finish(written.define());
        compiled++;
      } else if (!next.isFinished()) {
        path.push(new PlanEmitter(next));
      }
      next = path.isEmpty() ? null : path.element().callees.poll();
    } while (!path.isEmpty());
    return compiled;
  }
}
