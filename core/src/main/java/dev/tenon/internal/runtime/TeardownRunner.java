package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.Teardown;
import dev.tenon.TeardownException;
import dev.tenon.internal.runtime.TeardownEntry.HookNode;
import dev.tenon.internal.runtime.TeardownEntry.Phase;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.TransactionalResource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs teardown steps, and decides what they see and what is thrown. Steps run with the interrupt
 * flag clear, since it would fail their I/O; the thread gets it back afterwards.
 *
 * <p>Between two steps nothing has to be allocated, so an {@code OutOfMemoryError} in one does not
 * stop the others.
 */
final class TeardownRunner {
  private TeardownRunner() {}

  /** Carries a step's checked exception, with the service to name if it has to be wrapped. */
  private static final class CheckedFailure extends Exception {
    private static final long serialVersionUID = 1L;

    final transient Object service;

    CheckedFailure(Throwable cause, Object service) {
      super(null, cause, false, false);
      this.service = service;
    }
  }

  /**
   * Runs the completion hooks that have not run, also those that a hook adds, and then the enlisted
   * resource. Each exception becomes the outcome, and the last one is returned.
   */
  static @Nullable Throwable complete(
      TeardownOwner owner,
      TeardownEntry top,
      @Nullable Throwable cause,
      @Nullable Throwable primary) {
    Throwable thrown = null;
    boolean interrupted = false;
    Teardown.Hook last = null;
    boolean resourceRan = false;
    TeardownEntry newest = top;
    for (TeardownEntry entry = top; entry != null; ) {
      boolean ranHook = false;
      for (HookNode node = entry.hooks; node != null; node = node.older) {
        if (node.phase != Phase.COMPLETION || node.hook == null) {
          continue;
        }
        interrupted |= Thread.interrupted();
        // Read for each hook, as fail() may come at any time.
        Throwable outcome = owner.failure;
        last = node.hook;
        resourceRan |= last == owner.resource;
        Throwable fromHook = run(entry, node, outcome);
        ranHook = true;
        if (fromHook != null) {
          thrown = fromHook;
          interrupted |= isInterrupt(fromHook);
          hookFailed(owner, original(fromHook), outcome, primary);
        } else if (cause == null && outcome != null) {
          owner.setFlag(TeardownOwner.COMPLETION_FAILED);
        }
      }
      // What a hook has just begun must commit now, while a client can still hear of it.
      entry = entry.older;
      if (ranHook
          && owner.failure == null
          && (owner.takeHookAdded() || owner.entries() != newest)) {
        newest = requireNonNull(owner.entries());
        entry = newest;
      }
    }
    restoreInterrupt(interrupted);
    TransactionalResource resource = owner.resource;
    return resource == null || resource == last
        ? thrown
        : first(thrown, completeResource(owner, cause, resourceRan));
  }

  private static void hookFailed(
      TeardownOwner owner,
      Throwable thrown,
      @Nullable Throwable outcome,
      @Nullable Throwable primary) {
    owner.failure = thrown;
    // A primary gets these exceptions suppressed in it; the reverse too would make a loop.
    if (outcome != primary) {
      attach(thrown, outcome);
    }
    owner.setFlag(TeardownOwner.COMPLETION_FAILED);
  }

  private static @Nullable Throwable completeResource(
      TeardownOwner owner, @Nullable Throwable cause, boolean ranAsHook) {
    TransactionalResource resource = requireNonNull(owner.resource);
    Throwable outcome = owner.failure;
    // A fail() is too late only if this completion has committed, and nothing has been done since.
    boolean losesWork = cause == null && outcome != null && (!ranAsHook || resource.isInUse());
    Throwable thrown = runResource(resource, outcome);
    if (thrown != null) {
      owner.recordFailure(original(thrown));
    }
    if (thrown != null || losesWork) {
      owner.setFlag(TeardownOwner.COMPLETION_FAILED);
    }
    return thrown;
  }

  private static @Nullable Throwable runResource(
      TransactionalResource resource, @Nullable Throwable outcome) {
    boolean interrupted = Thread.interrupted();
    try {
      resource.run(outcome);
      return null;
    } catch (RuntimeException | Error unchecked) {
      return unchecked;
    } catch (Exception checked) {
      return new CheckedFailure(checked, resource);
    } finally {
      restoreInterrupt(interrupted);
    }
  }

  /**
   * Keeps what a close step left half done from being committed. Returns the exception to throw.
   */
  private static @Nullable Throwable closeStepFailed(
      TeardownOwner owner, @Nullable Throwable thrownBefore, Throwable fromStep) {
    Throwable thrown = first(thrownBefore, fromStep);
    TransactionalResource resource = owner.resource;
    return resource != null && resource.isInUse()
        ? first(thrown, runResource(resource, original(fromStep)))
        : thrown;
  }

  /**
   * Runs the completion hooks that are left, then the rest. Returns the first exception, with the
   * others suppressed.
   */
  static @Nullable Throwable close(
      TeardownEntry top, @Nullable Throwable cause, @Nullable Throwable thrownBefore) {
    Throwable outcome = cause;
    Throwable thrown = thrownBefore;
    boolean interrupted = false;
    for (TeardownEntry entry = top; entry != null && entry.stackTakesHooks; entry = entry.older) {
      for (HookNode node = entry.hooks; node != null; node = node.older) {
        if (node.phase == Phase.COMPLETION && node.hook != null) {
          interrupted |= Thread.interrupted();
          Throwable fromHook = run(entry, node, outcome);
          if (fromHook != null) {
            outcome = original(fromHook);
            entry.owner.failure = outcome;
            interrupted |= isInterrupt(fromHook);
            thrown = first(thrown, fromHook);
          }
        }
      }
    }
    for (TeardownEntry entry = top; entry != null; entry = entry.older) {
      while (entry.takesHooks) {
        HookNode newest = entry.hooks;
        if (newest == TeardownEntry.NO_MORE_HOOKS) {
          break;
        }
        HookNode next = nextPending(newest);
        if (next == null) {
          // Sealed only now, so that a hook added from here on follows all the others.
          if (entry.changeHooks(newest, TeardownEntry.NO_MORE_HOOKS)) {
            break;
          }
          continue;
        }
        for (HookNode node = next; node != null; node = node.older) {
          if (node.phase == next.phase && node.hook != null) {
            interrupted |= Thread.interrupted();
            Throwable fromHook = run(entry, node, outcome);
            if (fromHook != null) {
              interrupted |= isInterrupt(fromHook);
              thrown = closeStepFailed(entry.owner, thrown, fromHook);
            }
          }
        }
      }
      if (entry.closer != null) {
        interrupted |= Thread.interrupted();
        Throwable fromClose = closeResource(entry, entry.closer);
        if (fromClose != null) {
          interrupted |= isInterrupt(fromClose);
          thrown = closeStepFailed(entry.owner, thrown, fromClose);
        }
      }
    }
    restoreInterrupt(interrupted);
    return thrown;
  }

  /** Returns the newest hook of the earliest phase that has not run. */
  private static @Nullable HookNode nextPending(@Nullable HookNode newest) {
    HookNode next = null;
    for (HookNode node = newest; node != null; node = node.older) {
      if (node.hook != null && (next == null || node.phase.compareTo(next.phase) < 0)) {
        next = node;
      }
    }
    return next;
  }

  /** Runs a hook that was added after its entry was closed. */
  static @Nullable Throwable runLate(TeardownEntry entry, HookNode node) {
    Throwable outcome = entry.owner.failure;
    if (outcome == null && !entry.owner.isDecided()) {
      boolean losesWork = node.phase == Phase.COMPLETION && entry.failure == null;
      outcome = withoutOutcome(losesWork ? entry : null, entry);
    }
    boolean interrupted = Thread.interrupted();
    Throwable thrown = run(entry, node, outcome);
    restoreInterrupt(interrupted || isInterrupt(thrown));
    return thrown;
  }

  private static @Nullable Throwable run(
      TeardownEntry entry, HookNode node, @Nullable Throwable outcome) {
    Teardown.Hook hook = node.hook;
    if (hook == null) {
      return null;
    }
    if (entry.owner.container.debug) {
      log(entry, node.phase);
    }
    node.hook = null;
    try {
      hook.run(outcome != null ? outcome : entry.failure);
      return null;
    } catch (StackOverflowError overflow) {
      // If the stack was full when it began, it stays, and runs again where there is room.
      node.hook = hook;
      StackProbe.requireRoomForStep();
      node.hook = null;
      return overflow;
    } catch (Throwable thrown) {
      if (node.phase == Phase.AFTER_COMMIT) {
        AfterCommitRunner.logFailure(entry, thrown);
        return null;
      }
      return thrown instanceof RuntimeException || thrown instanceof Error
          ? thrown
          : new CheckedFailure(thrown, entry.service);
    }
  }

  private static @Nullable Throwable closeResource(TeardownEntry entry, AutoCloseable closer) {
    if (entry.owner.container.debug) {
      log(entry, Phase.CLOSE);
    }
    entry.closer = null;
    try {
      closer.close();
      return null;
    } catch (StackOverflowError overflow) {
      entry.closer = closer;
      StackProbe.requireRoomForStep();
      entry.closer = null;
      return overflow;
    } catch (RuntimeException | Error unchecked) {
      return unchecked;
    } catch (Throwable checked) {
      return new CheckedFailure(checked, entry.service);
    }
  }

  private static void log(TeardownEntry entry, Phase phase) {
    Log.CORE.debug(
        "Running a "
            + (phase.compareTo(Phase.CLOSE) < 0 ? "completion" : "close")
            + " step of "
            + entry.service);
  }

  /**
   * Returns the failure of a scope that was closed without an outcome, or null if no hook could see
   * it.
   */
  static @Nullable Throwable withoutOutcome(TeardownEntry top) {
    for (TeardownEntry entry = top; entry != null; entry = entry.older) {
      HookNode next = nextPending(entry.hooks);
      if (next != null && next.phase == Phase.COMPLETION) {
        return withoutOutcome(entry, top);
      }
    }
    return withoutOutcome(null, top);
  }

  private static @Nullable Throwable withoutOutcome(
      @Nullable TeardownEntry rolledBack, TeardownEntry top) {
    String message = "The scope was closed without complete() or fail(), so it counts as failed";
    if (rolledBack != null) {
      Log.CORE.warn(
          message
              + ", and the onComplete hook of "
              + rolledBack.service
              + " sees a failure. Call scope.complete() when the work has succeeded, or use container.inScope(...).");
    }
    return top.stackTakesHooks ? new TeardownException(message + ".", null) : null;
  }

  /** Returns what the step itself threw. */
  static Throwable original(Throwable thrown) {
    return thrown instanceof CheckedFailure ? requireNonNull(thrown.getCause()) : thrown;
  }

  private static boolean isInterrupt(@Nullable Throwable thrown) {
    return thrown != null && original(thrown) instanceof InterruptedException;
  }

  /** Returns the first of two, with the second suppressed in it. */
  static @Nullable Throwable first(@Nullable Throwable first, @Nullable Throwable second) {
    if (first == null) {
      return second;
    }
    report(second, original(first));
    return first;
  }

  static void restoreInterrupt(boolean interrupted) {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Throws what the steps threw, or adds it to an exception that is on its way out already. */
  static void report(@Nullable Throwable thrown, @Nullable Throwable primary) {
    if (thrown != null) {
      if (primary == null) {
        throw unchecked(thrown);
      }
      attach(primary, original(thrown));
    }
  }

  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    if (!(thrown instanceof CheckedFailure checked)) {
      return (RuntimeException) thrown;
    }
    Throwable cause = original(checked);
    TeardownException wrapper =
        new TeardownException("The teardown of " + checked.service + " failed: " + cause, cause);
    for (Throwable suppressed : cause.getSuppressed()) {
      wrapper.addSuppressed(suppressed);
    }
    return wrapper;
  }

  static void attach(Throwable primary, @Nullable Throwable other) {
    try {
      if (other != null
          && other != primary
          && !Arrays.asList(primary.getSuppressed()).contains(other)) {
        primary.addSuppressed(other);
      }
    } catch (OutOfMemoryError full) {
      // The remaining steps matter more than a second exception.
    }
  }
}
