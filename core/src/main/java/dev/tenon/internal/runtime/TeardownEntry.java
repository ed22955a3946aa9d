package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import dev.tenon.internal.support.BookkeepingAction;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Holds what one created service needs at teardown: its hooks, and the object to close after them.
 */
public final class TeardownEntry implements Teardown {
  /** When a hook runs. */
  enum Phase {
    COMPLETION,
    AFTER_COMMIT,
    CLOSE,
    /** Closes the result of an asynchronous factory that nobody waited for. */
    LATE_RESULT
  }

  /** A hook in an entry's list, newest first. */
  static class HookNode {
    final Phase phase;

    /** Null once it has run. */
    @Nullable Hook hook;

    @Nullable HookNode older;

    HookNode(Phase phase, @Nullable Hook hook) {
      this.phase = phase;
      this.hook = hook;
    }
  }

  /** An {@code afterCommit} action, numbered among those of its owner. */
  static final class ActionNode extends HookNode {
    final int number;
    final boolean mayChangeEntities;

    ActionNode(Action action, int number) {
      super(
          Phase.AFTER_COMMIT,
          failure -> {
            if (failure == null) {
              action.run();
            }
          });
      this.number = number;
      this.mayChangeEntities = !(action instanceof BookkeepingAction);
    }
  }

  @SuppressWarnings("NullAway") // Only compared.
  static final TeardownEntry SEALED = new TeardownEntry(null, null, /* takesHooks= */ false);

  static final HookNode NO_MORE_HOOKS = new HookNode(Phase.CLOSE, null);

  /** Past this many entries, a stack has an index of its resources. */
  private static final int SCAN_LIMIT = 16;

  private static final AtomicReferenceFieldUpdater<TeardownEntry, @Nullable HookNode> HOOKS =
      AtomicReferenceFieldUpdater.newUpdater(TeardownEntry.class, HookNode.class, "hooks");

  final TeardownOwner owner;
  final ServiceGraph.Service service;
  final boolean takesHooks;
  volatile @Nullable HookNode hooks;

  /** Why the creation failed, or its result was refused. Its hooks never see success. */
  volatile @Nullable Throwable failure;

  // Written before the entry is pushed.
  @Nullable Object resource;
  @Nullable AutoCloseable closer;
  @Nullable TeardownEntry older;
  boolean stackTakesHooks;
  private byte height;
  private @Nullable ResourceIndex index;

  TeardownEntry(TeardownOwner owner, ServiceGraph.Service service, boolean takesHooks) {
    this.owner = owner;
    this.service = service;
    this.takesHooks = takesHooks;
  }

  @Override
  public void onComplete(Hook hook) {
    add(new HookNode(Phase.COMPLETION, requireNonNull(hook, "hook")));
  }

  @Override
  public void afterCommit(Action action) {
    add(new ActionNode(requireNonNull(action, "action"), owner.numberAction()));
  }

  @Override
  public void onClose(Hook hook) {
    add(new HookNode(Phase.CLOSE, requireNonNull(hook, "hook")));
  }

  private void add(HookNode node) {
    owner.checkThread();
    HookNode newest;
    do {
      newest = hooks;
      if (newest == NO_MORE_HOOKS) {
        TeardownRunner.report(TeardownRunner.runLate(this, node), null);
        return;
      }
      node.older = newest;
    } while (!changeHooks(newest, node));
    owner.noteHookAdded();
  }

  boolean changeHooks(@Nullable HookNode expected, HookNode next) {
    if (owner.isConfined()) {
      HOOKS.lazySet(this, next);
      return true;
    }
    return HOOKS.compareAndSet(this, expected, next);
  }

  /**
   * Unlinks the hooks that have run, as a stream may complete its scope any number of times. The
   * newest stays, since another thread may be adding to it. Only the completing thread calls this.
   */
  void dropFinishedHooks() {
    for (HookNode node = hooks; node != null; node = node.older) {
      while (node.older != null && node.older.hook == null) {
        node.older = node.older.older;
      }
    }
  }

  /** Has a result that came after its creation was given up closed after this entry's hooks. */
  void addLateResult(Object result, AutoCloseable resultCloser) {
    resource = result;
    if (index != null) {
      index.add(result);
    }
    add(new HookNode(Phase.LATE_RESULT, outcome -> resultCloser.close()));
  }

  void disown() {
    resource = null;
    closer = null;
  }

  boolean isEmpty() {
    return !takesHooks && closer == null;
  }

  void stackOn(@Nullable TeardownEntry top) {
    older = top;
    stackTakesHooks = takesHooks || (top != null && top.stackTakesHooks);
    if (top != null) {
      height = (byte) Math.min(top.height + 1, SCAN_LIMIT);
      index = top.index == null && height == SCAN_LIMIT ? new ResourceIndex() : top.index;
    }
  }

  /** Whether this entry or an older one has the resource. */
  boolean stackHolds(Object wanted) {
    if (index != null) {
      return index.contains(wanted, this);
    }
    for (TeardownEntry entry = this; entry != null; entry = entry.older) {
      if (entry.resource == wanted) {
        return true;
      }
    }
    return false;
  }

  /** Finds a resource in a tall stack. It catches up with the stack when it is asked. */
  private static final class ResourceIndex {
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    synchronized void add(Object resource) {
      seen.add(resource);
    }

    synchronized boolean contains(Object resource, TeardownEntry top) {
      for (TeardownEntry entry = top; entry != null && seen.add(entry); entry = entry.older) {
        seen.add(entry.resource);
      }
      return seen.contains(resource);
    }
  }
}
