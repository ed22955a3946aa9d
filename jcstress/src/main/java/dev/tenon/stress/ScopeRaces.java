package dev.tenon.stress;

import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.TeardownException;
import dev.tenon.stress.Services.Counted;
import dev.tenon.stress.Services.Flaky;
import dev.tenon.stress.Services.Resource;
import dev.tenon.stress.Services.Right;
import dev.tenon.stress.Services.Tally;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * Races for a scope's slots, teardown stack and state word. Any outcome that is not listed is
 * forbidden.
 */
public final class ScopeRaces {
  private static final int SPINS = 100;

  private ScopeRaces() {}

  /** A failed attempt lets its waiter try again: who succeeded, then attempts. */
  @JCStressTest
  @State
  @Outcome(
      id = {"0, 1, 2, 0", "1, 0, 2, 0"},
      expect = Expect.ACCEPTABLE)
  public static class FailureAgainstWaiter {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    @Actor
    public void first(IIII_Result r) {
      r.r1 = Services.attempt(() -> scope.get(Flaky.class));
    }

    @Actor
    public void second(IIII_Result r) {
      r.r2 = Services.attempt(() -> scope.get(Flaky.class));
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = tally.made.get();
    }
  }

  /** The opener reserves a chain while another thread claims its end: creations. */
  @JCStressTest
  @State
  @Outcome(id = "1", expect = Expect.ACCEPTABLE)
  public static class ReservationAgainstClaim {
    private final Tally tally = new Tally();
    private volatile @Nullable Scope shared;
    private volatile boolean arrived;

    @Actor
    public void opener() {
      Scope scope = Services.open(tally);
      shared = scope;
      // Opening takes longer than the race, so the two meet here first.
      for (int spins = 0; !arrived && spins < SPINS; spins++) {
        Thread.onSpinWait();
      }
      scope.get(Right.class);
    }

    @Actor
    public void other() {
      for (int spins = 0; shared == null && spins < SPINS; spins++) {
        Thread.onSpinWait();
      }
      Scope scope = shared;
      arrived = true;
      if (scope != null) {
        scope.get(Counted.class);
      }
    }

    @Arbiter
    public void check(I_Result r) {
      r.r1 = tally.made.get();
    }
  }

  /** Which set() won, then the length of the input that stayed. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 0, 1, 0", "0, 1, 2, 0"},
      expect = Expect.ACCEPTABLE)
  public static class SetAgainstSet {
    private final Scope scope = Services.open(new Tally());

    @Actor
    public void first(IIII_Result r) {
      r.r1 = Services.attempt(() -> scope.set(String.class, "a"));
    }

    @Actor
    public void second(IIII_Result r) {
      r.r2 = Services.attempt(() -> scope.set(String.class, "bb"));
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = scope.get(String.class).length();
    }
  }

  /** Two transients are pushed at once: creations, completions and closes. */
  @JCStressTest
  @State
  @Outcome(id = "0, 2, 2, 2", expect = Expect.ACCEPTABLE)
  public static class PushAgainstPush {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    @Actor
    public void first() {
      scope.get(Services.OWN_RESOURCE);
    }

    @Actor
    public void second() {
      scope.get(Services.OWN_RESOURCE);
    }

    @Arbiter
    public void check(IIII_Result r) {
      scope.complete();
      scope.close();
      Services.count(tally, r);
    }
  }

  /** A hook that is added while its scope closes runs once: its runs, then as above. */
  @JCStressTest
  @State
  @Outcome(id = "1, 1, 1, 1", expect = Expect.ACCEPTABLE)
  public static class HookAgainstClose {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);
    private final Teardown teardown = scope.get(Resource.class).teardown;
    private final AtomicInteger runs = new AtomicInteger();

    @Actor
    public void add() {
      teardown.onClose(failure -> runs.incrementAndGet());
    }

    @Actor
    public void close() {
      scope.complete();
      scope.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r1 = runs.get();
      Services.count(tally, r);
    }
  }

  /**
   * The hook runs once, whichever comes first, and {@code complete()} returns only after a commit.
   */
  @JCStressTest
  @State
  @Outcome(id = "0, 1, 1, 1", expect = Expect.ACCEPTABLE)
  public static class FailAgainstComplete {
    private final Exception timeout = new Exception();
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    private boolean completed;

    public FailAgainstComplete() {
      scope.get(Resource.class);
    }

    @Actor
    public void fail() {
      scope.fail(timeout);
    }

    @Actor
    public void complete() {
      try {
        scope.complete();
        completed = true;
      } catch (TeardownException failed) {
        completed = false;
      }
    }

    @Arbiter
    public void check(IIII_Result r) {
      scope.close();
      r.r1 = completed == tally.committed ? 0 : 1;
      Services.count(tally, r);
    }
  }

  /** A confined scope that was shared: the value that each thread saw, then creations. */
  @JCStressTest
  @State
  @Outcome(id = "42, 42, 1, 0", expect = Expect.ACCEPTABLE)
  public static class SharedAfterConfinement {
    private final Tally tally = new Tally();
    private final Scope scope = Services.CONFINED.openScope().set(Tally.class, tally).share();

    @Actor
    public void first(IIII_Result r) {
      r.r1 = scope.get(Counted.class).value;
    }

    @Actor
    public void second(IIII_Result r) {
      r.r2 = scope.get(Counted.class).value;
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = tally.made.get();
    }
  }
}
