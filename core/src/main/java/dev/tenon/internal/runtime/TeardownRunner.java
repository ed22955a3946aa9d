package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import dev.tenon.TeardownException;
import dev.tenon.internal.support.Log;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs teardown steps, outside the lock, and decides what they see and what is thrown. Steps run
 * with the interrupt flag clear, since it would fail their I/O; the thread gets it back afterwards.
 */
final class TeardownRunner {
  private TeardownRunner() {}

  /** The exception that a phase ends with, and whose step threw it. */
  record Thrown(Throwable failure, ServiceGraph.Service thrower) {
    RuntimeException unchecked() {
      if (failure instanceof Error error) {
        throw error;
      }
      if (failure instanceof RuntimeException unchecked) {
        return unchecked;
      }
      TeardownException wrapper =
          new TeardownException("The teardown of " + thrower + " failed: " + failure, failure);
      for (Throwable suppressed : failure.getSuppressed()) {
        wrapper.addSuppressed(suppressed);
      }
      return wrapper;
    }
  }

  /** The completion phase: each exception becomes the outcome, and the last one is returned. */
  static @Nullable Thrown complete(
      TeardownStep hooks, @Nullable Throwable cause, @Nullable Throwable primary, boolean debug) {
    Throwable outcome = cause;
    Thrown thrown = null;
    boolean interrupted = false;
    for (TeardownStep step = hooks; step != null; step = step.next) {
      interrupted |= Thread.interrupted();
      Throwable failure = run(step, outcome, debug ? "completion" : null);
      if (failure != null) {
        interrupted |= failure instanceof InterruptedException;
        // A primary gets these exceptions suppressed in it; the reverse too would make a loop.
        if (outcome != primary) {
          attach(failure, outcome);
        }
        outcome = failure;
        thrown = new Thrown(failure, step.service);
      }
    }
    restore(interrupted);
    return thrown;
  }

  /** The close phase: the first exception is returned, with the rest suppressed. */
  static @Nullable Thrown close(
      @Nullable TeardownStep lateHooks,
      @Nullable TeardownStep closeSteps,
      @Nullable Throwable cause,
      boolean debug) {
    Throwable outcome = cause;
    Thrown thrown = null;
    boolean interrupted = false;
    for (TeardownStep step = lateHooks; step != null; step = step.next) {
      interrupted |= Thread.interrupted();
      Throwable failure = run(step, outcome, debug ? "completion" : null);
      if (failure != null) {
        interrupted |= failure instanceof InterruptedException;
        outcome = failure;
        thrown = first(thrown, new Thrown(failure, step.service));
      }
    }
    for (TeardownStep step = closeSteps; step != null; step = step.next) {
      interrupted |= Thread.interrupted();
      Throwable failure = run(step, outcome, debug ? "close" : null);
      if (failure != null) {
        interrupted |= failure instanceof InterruptedException;
        thrown = first(thrown, new Thrown(failure, step.service));
      }
    }
    restore(interrupted);
    return thrown;
  }

  private static @Nullable Throwable run(
      TeardownStep step, @Nullable Throwable outcome, @Nullable String loggedPhase) {
    if (loggedPhase != null) {
      log(step, loggedPhase);
    }
    try {
      step.run(outcome);
      return null;
    } catch (Throwable failure) {
      return failure;
    }
  }

  private static void log(TeardownStep step, String phase) {
    Log.CORE.debug("Running a " + phase + " step of " + step.service);
  }

  /** The first of two, with the second suppressed in it. */
  static @Nullable Thrown first(@Nullable Thrown first, @Nullable Thrown second) {
    if (first == null) {
      return second;
    }
    report(second, first.failure);
    return first;
  }

  static void restore(boolean interrupted) {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Throws what the steps threw, or adds it to an exception that is on its way out already. */
  static void report(@Nullable Thrown thrown, @Nullable Throwable primary) {
    if (thrown != null) {
      if (primary == null) {
        throw thrown.unchecked();
      }
      attach(primary, thrown.failure);
    }
  }

  static void attach(Throwable primary, @Nullable Throwable other) {
    if (other != null
        && other != primary
        && !Arrays.asList(primary.getSuppressed()).contains(other)) {
      primary.addSuppressed(other);
    }
  }

  /** The failure of a scope that was closed without an outcome, or null if no hook would see it. */
  static @Nullable Throwable abandoned(
      @Nullable TeardownStep lateHooks, @Nullable TeardownStep closeSteps) {
    String message = "The scope was closed without complete() or fail(), so it counts as failed";
    boolean seen = lateHooks != null;
    for (TeardownStep step = closeSteps; step != null && !seen; step = step.next) {
      seen = step instanceof TeardownStep.HookStep;
    }
    if (lateHooks != null) {
      Log.CORE.warn(
          message
              + ", and the onComplete hook of "
              + lateHooks.service
              + " sees a failure. Call scope.complete() when the work has succeeded, or use container.inScope(...).");
    }
    return seen ? new TeardownException(message + ".", null) : null;
  }
}
