package dev.tenon.internal.runtime;

import dev.tenon.Teardown;
import dev.tenon.internal.runtime.TeardownEntry.ActionNode;
import dev.tenon.internal.runtime.TeardownEntry.HookNode;
import dev.tenon.internal.runtime.TeardownEntry.Phase;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.TransactionalResource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code afterCommit} actions. Each is a small unit of work of its own: the hooks and actions
 * that it adds, and its use of the database, share its outcome. That outcome is only logged, since
 * the scope's work is stored by then.
 */
final class AfterCommitRunner {
  private record Pending(TeardownEntry entry, Teardown.Hook action, int number) {}

  private final TeardownOwner owner;
  private @Nullable Throwable failure;
  private boolean interrupted;

  /** The owner of an action that may have changed an entity, if any. */
  private @Nullable TeardownEntry mayHaveChanged;

  private AfterCommitRunner(TeardownOwner owner) {
    this.owner = owner;
  }

  static boolean hasActions(TeardownOwner owner) {
    for (TeardownEntry entry = owner.entries(); entry != null; entry = entry.older) {
      for (HookNode node = entry.hooks; node != null; node = node.older) {
        if (node.phase == Phase.AFTER_COMMIT && node.hook != null) {
          return true;
        }
      }
    }
    return false;
  }

  /** Runs the owner's actions. Call it in the completing thread, when the hooks have succeeded. */
  static void runAll(TeardownOwner owner) {
    AfterCommitRunner runner = new AfterCommitRunner(owner);
    Deque<Pending> left = new ArrayDeque<>(runner.takeActions());
    while (!left.isEmpty()) {
      left.addAll(runner.run(left.remove()));
    }
    runner.storeChanges();
    TeardownRunner.restoreInterrupt(runner.interrupted);
  }

  // Once for all actions, since looking for changes takes as long as there are entities.
  private void storeChanges() {
    TransactionalResource resource = owner.resource;
    TeardownEntry entry = mayHaveChanged;
    if (resource != null && entry != null) {
      failure = null;
      step(resource, owner.failure);
      if (failure != null) {
        logFailure(entry, failure);
      }
    }
  }

  static void logFailure(TeardownEntry entry, Throwable failure) {
    Log.CORE.error(
        "An afterCommit action of " + entry.service + " failed. The work before it is stored.",
        failure);
  }

  /** Returns the actions that this one added, if it succeeded. */
  private List<Pending> run(Pending pending) {
    failure = null;
    int actionsBefore = owner.actionCount;
    step(pending.action, pending.entry.failure);
    while (completeAddedHooks()) {
      // A hook may add another.
    }
    TransactionalResource resource = owner.resource;
    if (resource != null && resource.isInUse()) {
      step(resource, outcome());
    }
    List<Pending> added = owner.actionCount == actionsBefore ? List.of() : takeActions();
    if (failure != null) {
      logFailure(pending.entry, failure);
    }
    return outcome() == null ? added : List.of();
  }

  private @Nullable Throwable outcome() {
    return failure != null ? failure : owner.failure;
  }

  private boolean completeAddedHooks() {
    boolean ranHook = false;
    for (TeardownEntry entry = owner.entries(); entry != null; entry = entry.older) {
      for (HookNode node = entry.hooks; node != null; node = node.older) {
        Teardown.Hook hook = node.hook;
        if (hook != null && node.phase == Phase.COMPLETION) {
          node.hook = null;
          step(hook, outcome() != null ? outcome() : entry.failure);
          ranHook = true;
        }
      }
    }
    return ranHook;
  }

  private void step(Teardown.Hook hook, @Nullable Throwable outcome) {
    interrupted |= Thread.interrupted();
    try {
      hook.run(outcome);
    } catch (Throwable thrown) {
      interrupted |= thrown instanceof InterruptedException;
      failure = TeardownRunner.first(failure, thrown);
    }
  }

  private List<Pending> takeActions() {
    List<Pending> actions = new ArrayList<>();
    for (TeardownEntry entry = owner.entries(); entry != null; entry = entry.older) {
      for (HookNode node = entry.hooks; node != null; node = node.older) {
        if (node instanceof ActionNode action && node.hook != null) {
          actions.add(new Pending(entry, node.hook, action.number));
          node.hook = null;
          mayHaveChanged = action.mayChangeEntities ? entry : mayHaveChanged;
        }
      }
      entry.dropFinishedHooks();
    }
    actions.sort(Comparator.comparingInt(Pending::number));
    return actions;
  }
}
