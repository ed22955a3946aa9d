package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.StackProbe;
import dev.tenon.internal.support.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Compiles one container's hot plans: each once, and after those that it calls.
 *
 * <p>New code is several times slower than the warm interpreter until the JIT has been over it
 * twice, and the more plans share the requests, the longer that takes. So interpreted runs earn the
 * right to compile, at a price that rises with the number of plans in use.
 */
final class PlanCompiler {
  private static final int USUAL_INTERVAL = 100;

  /** In runs. */
  private static final long HIGHEST_PRICE = 2_000_000;

  /**
   * Credit that is never spent, so that the JIT is done with the interpreter before it gets more
   * work.
   */
  private static final long HIGHEST_RESERVE = 50_000_000;

  /**
   * How often a plan is interpreted before it asks to be compiled, and between two such requests.
   */
  final int interval;

  private final boolean paced;

  // Racy on purpose: a lost update only moves the time of compiling.
  private int plansInUse;
  private long credit;

  private final AtomicBoolean turn = new AtomicBoolean();

  /** With a {@code fixedInterval}, each plan is compiled when it first asks. */
  PlanCompiler(@Nullable Integer fixedInterval) {
    this.paced = fixedInterval == null;
    this.interval = fixedInterval == null ? USUAL_INTERVAL : fixedInterval;
  }

  void planUsed() {
    plansInUse++;
  }

  /**
   * Compiles a plan if that is earned, and no other thread is compiling: interpreting beats
   * waiting.
   */
  void request(TieredOp hot) {
    long price = paced ? Math.min(2L * plansInUse * plansInUse, HIGHEST_PRICE) : 0;
    credit += interval;
    if (credit < price + Math.min(price * plansInUse / 2, HIGHEST_RESERVE)
        || !StackProbe.hasRoom()
        || !turn.compareAndSet(false, true)) {
      return;
    }
    try {
      credit -= price * compile(hot);
    } catch (ReflectiveOperationException
        | LinkageError
        | SecurityException
        | UnsupportedOperationException e) {
      hot.finish(null);
      Log.CORE.warn("A plan could not be compiled, and stays interpreted.", e);
    } finally {
      turn.set(false);
    }
  }

  /** Returns how many plans it took. It does not recurse: the caller's stack may be deep. */
  private static int compile(TieredOp hot) throws ReflectiveOperationException {
    int compiled = 0;
    Deque<PlanEmitter> path = new ArrayDeque<>();
    TieredOp next = hot;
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
