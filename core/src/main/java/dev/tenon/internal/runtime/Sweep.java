package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import dev.tenon.TeardownException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs teardown steps, outside the lock, and decides what they see and what is thrown. */
final class Sweep {
  private static final System.Logger LOG = Engine.LOG;

  /** What the next hook sees. */
  @Nullable Throwable outcome;

  private @Nullable Throwable thrown;
  private ServiceGraph.@Nullable Service thrower;
  private boolean interrupted;
  private final boolean debug;

  Sweep(@Nullable Throwable outcome, boolean debug) {
    this.outcome = outcome;
    this.debug = debug;
  }

  /** The completion phase: each exception becomes the outcome, and the last one is thrown. */
  void complete(Step hooks, @Nullable Throwable primary) {
    for (Step step = hooks; step != null; step = step.next) {
      Throwable failure = run(step, "completion");
      if (failure != null) {
        // A primary gets these exceptions suppressed in it; the reverse too would make a loop.
        if (outcome != primary) {
          attach(failure, outcome);
        }
        outcome = failure;
        thrown = failure;
        thrower = step.service;
      }
    }
  }

  /** The close phase: the first exception is thrown, with the rest suppressed. */
  void close(@Nullable Step lateHooks, @Nullable Step closeSteps) {
    for (Step step = lateHooks; step != null; step = step.next) {
      Throwable failure = run(step, "completion");
      if (failure != null) {
        outcome = failure;
        keep(failure, step);
      }
    }
    for (Step step = closeSteps; step != null; step = step.next) {
      Throwable failure = run(step, "close");
      if (failure != null) {
        keep(failure, step);
      }
    }
  }

  private @Nullable Throwable run(Step step, String phase) {
    if (debug) {
      LOG.log(System.Logger.Level.DEBUG, "Running a " + phase + " step of " + step.service);
    }
    try {
      step.run(outcome);
      return null;
    } catch (Throwable failure) {
      interrupted |= failure instanceof InterruptedException;
      return failure;
    }
  }

  private void keep(Throwable failure, Step step) {
    if (thrown != null) {
      attach(thrown, failure);
    } else {
      thrown = failure;
      thrower = step.service;
    }
  }

  boolean anyThrew() {
    return thrown != null;
  }

  void rethrow() {
    if (thrown != null) {
      throw unchecked(thrown);
    }
  }

  /** Adds what the steps threw to an exception that is on its way out already. */
  void suppressIn(Throwable primary) {
    restoreInterrupt();
    attach(primary, thrown);
  }

  private RuntimeException unchecked(Throwable failure) {
    restoreInterrupt();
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

  // Only now: with the flag set earlier, the remaining steps' I/O would have failed.
  private void restoreInterrupt() {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  static void attach(Throwable primary, @Nullable Throwable other) {
    if (other != null
        && other != primary
        && !Arrays.asList(primary.getSuppressed()).contains(other)) {
      primary.addSuppressed(other);
    }
  }

  /** Counts a scope that was closed without an outcome as failed, if any hook will see it. */
  void abandon(@Nullable Step lateHooks, @Nullable Step closeSteps) {
    String message = "The scope was closed without complete() or fail(), so it counts as failed";
    boolean seen = lateHooks != null;
    for (Step step = closeSteps; step != null && !seen; step = step.next) {
      seen = step instanceof Step.OfHook;
    }
    if (seen) {
      outcome = new TeardownException(message + ".", null);
    }
    if (lateHooks != null) {
      LOG.log(
          System.Logger.Level.WARNING,
          message
              + ", and the onComplete hook of "
              + lateHooks.service
              + " sees a failure. Call scope.complete() when the work has succeeded, or use container.inScope(...).");
    }
  }
}
