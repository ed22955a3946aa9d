package dev.tenon.stress;

import dev.tenon.Container;
import dev.tenon.Scope;
import dev.tenon.stress.Services.*;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.*;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** Races between two threads. Any outcome that is not listed is forbidden. */
public final class Races {
  private Races() {}

  /** Values seen by each thread, creations, and whether both got one object. */
  @JCStressTest
  @State
  @Outcome(id = "42, 42, 1, 1", expect = Expect.ACCEPTABLE)
  public static class SingletonMadeOnce {
    private final Tally tally = new Tally();
    private final Container container =
        Container.builder().addInstance(Tally.class, tally).addSingleton(Counted.class).build();
    private @Nullable Counted one;
    private @Nullable Counted two;

    @Actor
    public void first(IIII_Result r) {
      one = container.get(Counted.class);
      r.r1 = one.value;
    }

    @Actor
    public void second(IIII_Result r) {
      two = container.get(Counted.class);
      r.r2 = two.value;
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = tally.made.get();
      r.r4 = one == two ? 1 : 0;
    }
  }

  /**
   * As above, for two compiled plans that reach the same two scoped services in opposite orders.
   */
  @JCStressTest
  @State
  @Outcome(id = "84, 84, 1, 1", expect = Expect.ACCEPTABLE)
  public static class ScopedMadeOnce {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    @Actor
    public void first(IIII_Result r) {
      Left left = scope.get(Left.class);
      r.r1 = left.plain().value + left.counted().value;
    }

    @Actor
    public void second(IIII_Result r) {
      Right right = scope.get(Right.class);
      r.r2 = right.plain().value + right.counted().value;
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = tally.made.get();
      r.r4 = scope.get(Left.class).plain() == scope.get(Right.class).plain() ? 1 : 0;
    }
  }

  /** Whether the resolve succeeded, then creations, completions and closes. */
  @JCStressTest
  @State
  @Outcome(id = "1, 1, 1, 1", expect = Expect.ACCEPTABLE, desc = "Made, then closed with the scope")
  @Outcome(
      id = "0, 1, 1, 1",
      expect = Expect.ACCEPTABLE,
      desc = "Finished too late, and torn down at once")
  @Outcome(id = "0, 0, 0, 0", expect = Expect.ACCEPTABLE, desc = "Refused")
  public static class ScopeCloseAgainstGet {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    @Actor
    public void get(IIII_Result r) {
      r.r1 = Services.attempt(() -> scope.get(Resource.class));
    }

    @Actor
    public void close() {
      scope.complete();
      scope.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(tally, r);
    }
  }

  /** As above, for a singleton and its container. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1", "0, 0, 0, 0"},
      expect = Expect.ACCEPTABLE)
  public static class ContainerCloseAgainstGet {
    private final Tally tally = new Tally();
    private final Container container =
        Container.builder().addInstance(Tally.class, tally).addSingleton(Resource.class).build();

    @Actor
    public void get(IIII_Result r) {
      r.r1 = Services.attempt(() -> container.get(Resource.class));
    }

    @Actor
    public void close() {
      container.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(tally, r);
    }
  }

  /** Whether complete() came in time; either way the hook runs once, before the one close. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1"},
      expect = Expect.ACCEPTABLE)
  public static class CloseAgainstComplete {
    private final Tally tally = new Tally();
    private final Scope scope = Services.open(tally);

    public CloseAgainstComplete() {
      scope.get(Resource.class);
    }

    @Actor
    public void complete(IIII_Result r) {
      r.r1 = Services.attempt(scope::complete);
      scope.close();
    }

    @Actor
    public void close() {
      scope.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(tally, r);
    }
  }

  /** Whether the child's service was resolved; no child outlives its parent. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1", "0, 0, 0, 0"},
      expect = Expect.ACCEPTABLE)
  public static class ParentCloseAgainstChild {
    private final Tally tally = new Tally();
    private final Scope parent = Services.open(tally);

    @Actor
    public void child(IIII_Result r) {
      r.r1 = Services.attempt(() -> parent.openChild().get(Resource.class));
    }

    @Actor
    public void close() {
      parent.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(tally, r);
    }
  }

  /** The closes that each close() saw when it returned, then all creations and closes. */
  @JCStressTest
  @State
  @Outcome(id = "1, 1, 1, 1", expect = Expect.ACCEPTABLE)
  public static class ContainerClosedTwice {
    private final Tally tally = new Tally();
    private final Container container =
        Container.builder().addInstance(Tally.class, tally).addSingleton(Resource.class).build();

    public ContainerClosedTwice() {
      container.get(Resource.class);
    }

    @Actor
    public void first(IIII_Result r) {
      container.close();
      r.r1 = tally.closed.get();
    }

    @Actor
    public void second(IIII_Result r) {
      container.close();
      r.r2 = tally.closed.get();
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = tally.made.get();
      r.r4 = tally.closed.get();
    }
  }
}
