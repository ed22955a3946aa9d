package dev.tenon.stress;

import dev.tenon.Scope;
import dev.tenon.stress.Services.*;
import jakarta.annotation.Resource;
import org.openjdk.jcstress.annotations.*;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jmh.annotations.State;

/** A guest takes a biased scope from its opener. Any outcome that is not listed is forbidden. */
public final class TakeOvers {
  private TakeOvers() {}

  /** The opener's mark against a claim: the value each saw, then creations. */
  @JCStressTest
  @State
  @Outcome(
      id = {"42, 42, 1, 0"},
      expect = Expect.ACCEPTABLE)
  public static class MarkAgainstClaim {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      r.r1 = meeting.open().get(Counted.class).value;
    }

    @Actor
    public void guest(IIII_Result r) {
      r.r2 = meeting.join().get(Counted.class).value;
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = meeting.tally.made.get();
    }
  }

  /** Two plans take two slots in opposite orders: values, creations, and whether they share. */
  @JCStressTest
  @State
  @Outcome(
      id = {"84, 84, 1, 1"},
      expect = Expect.ACCEPTABLE)
  public static class MarksInOppositeOrders {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      Left left = meeting.open().get(Left.class);
      r.r1 = left.plain().value + left.counted().value;
    }

    @Actor
    public void guest(IIII_Result r) {
      Right right = meeting.join().get(Right.class);
      r.r2 = right.plain().value + right.counted().value;
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = meeting.tally.made.get();
      Scope scope = meeting.join();
      r.r4 = scope.get(Left.class).plain() == scope.get(Right.class).plain() ? 1 : 0;
    }
  }

  /** A failed attempt wakes its waiter, which tries again: who succeeded, then attempts. */
  @JCStressTest
  @State
  @Outcome(
      id = {"0, 1, 2, 0", "1, 0, 2, 0"},
      expect = Expect.ACCEPTABLE)
  public static class FailureAgainstWaiter {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      Scope scope = meeting.open();
      r.r1 = Services.attempt(() -> scope.get(Flaky.class));
    }

    @Actor
    public void guest(IIII_Result r) {
      Scope scope = meeting.join();
      r.r2 = Services.attempt(() -> scope.get(Flaky.class));
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = meeting.tally.made.get();
    }
  }

  /** Whether the opener's resolve succeeded, then creations, completions and closes. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1", "0, 0, 0, 0"},
      expect = Expect.ACCEPTABLE)
  public static class CloseAgainstOpenersGet {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      Scope scope = meeting.open();
      r.r1 = Services.attempt(() -> scope.get(Resource.class));
    }

    @Actor
    public void guest() {
      Scope scope = meeting.join();
      scope.complete();
      scope.close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(meeting.tally, r);
    }
  }

  /** As above, with the roles swapped. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1", "0, 0, 0, 0"},
      expect = Expect.ACCEPTABLE)
  public static class GetAgainstOpenersClose {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener() {
      Scope scope = meeting.open();
      scope.complete();
      scope.close();
    }

    @Actor
    public void guest(IIII_Result r) {
      Scope scope = meeting.join();
      r.r1 = Services.attempt(() -> scope.get(Resource.class));
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(meeting.tally, r);
    }
  }

  /** Which set() won, then the length of the input that stayed. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 0, 1, 0", "0, 1, 2, 0"},
      expect = Expect.ACCEPTABLE)
  public static class SetAgainstSet {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      Scope scope = meeting.open();
      r.r1 = Services.attempt(() -> scope.set(String.class, "a"));
    }

    @Actor
    public void guest(IIII_Result r) {
      Scope scope = meeting.join();
      r.r2 = Services.attempt(() -> scope.set(String.class, "bb"));
    }

    @Arbiter
    public void check(IIII_Result r) {
      r.r3 = meeting.join().get(String.class).length();
    }
  }

  /** The guest closes the parent while the opener works in a child. */
  @JCStressTest
  @State
  @Outcome(
      id = {"1, 1, 1, 1", "0, 1, 1, 1", "0, 0, 0, 0"},
      expect = Expect.ACCEPTABLE)
  public static class ParentCloseAgainstOpenersChild {
    private final Meeting meeting = new Meeting();

    @Actor
    public void opener(IIII_Result r) {
      Scope scope = meeting.open();
      r.r1 = Services.attempt(() -> scope.openChild().get(Resource.class));
    }

    @Actor
    public void guest() {
      meeting.join().close();
    }

    @Arbiter
    public void check(IIII_Result r) {
      Services.count(meeting.tally, r);
    }
  }
}
