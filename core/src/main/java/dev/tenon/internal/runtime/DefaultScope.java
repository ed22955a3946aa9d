package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import dev.tenon.TeardownException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A scope: all its state, and every change to it. Each method that takes the lock drops it before
 * it returns, waits or runs user code, and no other class takes it.
 *
 * <ul>
 *   <li>The <b>lock</b> guards the claims, the entries with their steps, the phase and the outcome,
 *       and the children. No thread holds two scopes' locks.
 *   <li>A <b>claim</b> reserves one slot while its service is created. Its holder alone fills the
 *       slot. The opener's mark is a claim that needs no lock and no object.
 *   <li><b>Nothing</b> guards reading a slot.
 * </ul>
 */
public final class DefaultScope extends ScopeLock implements Scope {
  /** There is no outcome yet. */
  private static final byte OPEN = 0;

  /** A thread is running the onComplete hooks, and will close the scope if that was asked for. */
  private static final byte COMPLETING = 1;

  /** The onComplete hooks have run. */
  private static final byte SETTLED = 2;

  /** Its children are being closed. The last of them to finish goes on to close this scope. */
  private static final byte DRAINING = 3;

  /** Every step was taken to be run. What comes later runs at once. */
  private static final byte CLOSED = 4;

  private static final int MAX_DEPTH = 64;

  final AbstractContainer container;

  /** The engine until close() is called, then null: one read checks both owner and state. */
  @Nullable AbstractContainer live;

  private final @Nullable Object[] slots;
  private @Nullable CreationClaim claims;

  private @Nullable TeardownEntry newest;
  @Nullable ScopeTreeLinks extras;
  private @Nullable Throwable failure;
  private byte phase;

  /** Whether complete() or fail() came before close(). */
  private boolean decided;

  private boolean hookThrew;

  private DefaultScope(
      AbstractContainer container, @Nullable Thread opener, @Nullable Object[] slots) {
    super(opener);
    this.container = container;
    this.live = container;
    this.slots = slots;
  }

  /** Opens a scope whose lock is biased to {@code opener}, if there is one. */
  static DefaultScope open(AbstractContainer container, @Nullable Thread opener) {
    // Made first, so that nothing comes between the scope's allocation and its stores.
    Object[] slots = ScopeSlots.newRoot(container.rootSize);
    return new DefaultScope(container, opener, slots);
  }

  /** A scope without slots, which owns what one attempt at a singleton makes. */
  static DefaultScope ledger(AbstractContainer container) {
    return new DefaultScope(container, null, new Object[0]);
  }

  public boolean isLedger() {
    return slots.length == 0;
  }

  @Override
  void fence(Thread opener) {
    container.bias.fence(opener);
  }

  // Slots and claims

  @Override
  @SuppressWarnings("unchecked")
  public <T> T get(Class<T> type) {
    return (T) container.binding(type).get(this);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T get(Key<T> key) {
    return (T) container.binding(key).get(this);
  }

  @Override
  public <T> Scope set(Class<T> type, T value) {
    return set(container.binding(type), value);
  }

  @Override
  public <T> Scope set(Key<T> key, T value) {
    return set(container.binding(key), value);
  }

  private Scope set(Binding binding, Object value) {
    requireNonNull(value, "value");
    if (setIfEmpty(binding.inputSlot(), value) != value) {
      throw binding.setAlready();
    }
    return this;
  }

  private Object setIfEmpty(int slot, Object value) {
    boolean byBias = lock();
    try {
      checkOpen();
      Object earlier = peek(slot);
      if (earlier != null) {
        return earlier;
      }
      ScopeSlots.fill(slots, slot, value);
      return value;
    } finally {
      unlock(byBias);
    }
  }

  /** The input of the nearest ancestor that has it, which is this scope's from now on; or null. */
  public @Nullable Object inheritInput(int slot) {
    Object value = null;
    for (DefaultScope above = parent(); above != null && value == null; above = above.parent()) {
      value = above.peek(slot);
    }
    return value == null ? null : setIfEmpty(slot, value);
  }

  /** The service in a slot, or null if it is not created yet. */
  public @Nullable Object peek(int slot) {
    return ScopeSlots.read(slots, slot);
  }

  /** The array that {@link ScopeSlots} works on. */
  @Nullable Object[] slots() {
    return slots;
  }

  /**
   * Whether this thread may claim slots by a mark. That holds for the rest of the plan that asks,
   * and for the plans it calls: they claim lower slots than its own, and never under a mark.
   */
  public boolean mayMark() {
    return isFreeToMark() && claims == null;
  }

  /**
   * Claims a slot, as {@link #claim} does, and by a mark if {@link #mayMark} allowed it. This
   * thread must have seen the slot empty, and not have filled it since.
   */
  public @Nullable Object claimOrMark(int slot, ServiceGraph.Service service, boolean marking) {
    if (marking && live != null) {
      if (mark(slot)) {
        return null;
      }
      release(slot, true);
    }
    return claim(slot, service);
  }

  /**
   * Returns the service in a slot, after waiting for any thread that is creating it. Null means
   * that this thread has claimed the slot, and must {@link #fill} or {@link #release} it.
   */
  private @Nullable Object claim(int slot, ServiceGraph.Service service) {
    while (true) {
      CreationClaim other;
      boolean byBias = lock();
      try {
        checkOpen();
        Thread marker = marker(slot);
        Object value = peek(slot);
        if (value != null) {
          return value;
        }
        other = CreationClaim.find(claims, slot);
        if (other == null) {
          // A mark gets its claim from the first thread that has to wait for it.
          other =
              new CreationClaim(
                  marker != null ? marker : Thread.currentThread(), service, slot, claims);
          claims = other;
          if (marker == null) {
            return null;
          }
        }
        other.latch();
      } finally {
        unlock(byBias);
      }
      // The opener may have met its own mark, and only looks for a claim on it without a bias.
      share();
      container.deadlockDetector.await(other);
    }
  }

  /** Fills the slot that this thread has claimed. */
  public void fill(int slot, Object value) {
    boolean byBias = lock();
    try {
      ScopeSlots.fill(slots, slot, value);
    } finally {
      unlock(byBias);
    }
  }

  /** Ends this thread's claim, and wakes those that wait for it. */
  public void release(int slot, boolean marking) {
    if (!(marking && unmark())) {
      endClaim(slot);
    }
  }

  private void endClaim(int slot) {
    CreationClaim claim;
    boolean byBias = lock();
    try {
      claim = CreationClaim.find(claims, slot);
      if (claim == null || claim.thread != Thread.currentThread()) {
        // It was a mark that nobody waited for.
        return;
      }
      claims = claim.removeFrom(claims);
    } finally {
      unlock(byBias);
    }
    claim.end();
  }

  void checkOpen() {
    if (live == null) {
      throw closed();
    }
  }

  ResolutionException closed() {
    return isLedger()
        ? AbstractContainer.closed()
        : new ResolutionException(
            "The scope is closed. Resolve services before it closes, or open a new scope for later work.");
  }

  // What the scope owns

  /**
   * Lists a creation that has ended, in either way. If the scope has closed meanwhile, the service
   * is torn down at once, and the exception for its resolver is returned.
   */
  @Nullable ResolutionException register(
      TeardownEntry entry, @Nullable Object resource, boolean mayHaveOwner) {
    boolean lent = resource != null && mayHaveOwner && isLent(resource);
    boolean byBias = lock();
    try {
      if (resource != null && !lent && !(mayHaveOwner && owns(resource))) {
        entry.own(resource);
        if (extras != null && extras.owned != null) {
          extras.owned.add(resource);
        }
      }
      entry.older = newest;
      newest = entry;
      if (phase != CLOSED) {
        return null;
      }
    } finally {
      unlock(byBias);
    }
    ResolutionException refusal = closed();
    // Nobody got this service, so its work is not committed even if the scope's was.
    TeardownRunner.report(runPendingTeardown(entry, entry.older, refusal), refusal);
    return refusal;
  }

  private boolean owns(Object resource) {
    if (extras != null && extras.owned != null) {
      return extras.owned.contains(resource);
    }
    Boolean scanned = newest == null ? Boolean.FALSE : newest.owns(resource);
    if (scanned != null) {
      return scanned;
    }
    Set<Object> owned = requireNonNull(newest).resources();
    extras().owned = owned;
    return owned.contains(resource);
  }

  /** Whether it is an input, or belongs to an ancestor or the container. */
  private boolean isLent(Object resource) {
    for (int slot : container.inputSlots) {
      if (!isLedger() && peek(slot) == resource) {
        return true;
      }
    }
    DefaultScope parent = parent();
    return resource == this
        || (parent == null ? container.isContainerOwned(resource) : parent.lends(resource));
  }

  private boolean lends(Object resource) {
    boolean byBias = lock();
    try {
      if (owns(resource)) {
        return true;
      }
    } finally {
      unlock(byBias);
    }
    return isLent(resource);
  }

  /** Records a ledger's resources as the container's. Returns whether it has any entry. */
  boolean shareResources() {
    boolean byBias = lock();
    try {
      for (TeardownEntry entry = newest; entry != null; entry = entry.older) {
        entry.share(container.resources);
      }
      return newest != null;
    } finally {
      unlock(byBias);
    }
  }

  /** Adds a hook to one phase of an entry, and runs it if the scope has closed. */
  void addHook(TeardownEntry entry, Teardown.Hook hook, boolean completion) {
    boolean byBias = lock();
    try {
      entry.add(hook, completion);
      if (phase != CLOSED || !entry.isListed()) {
        return;
      }
    } finally {
      unlock(byBias);
    }
    TeardownRunner.report(runPendingTeardown(entry, entry.older, null), null);
  }

  /** The creation failed, so its half-done work is not committed even if the scope's is. */
  void markFailed(TeardownEntry entry, Throwable cause) {
    boolean byBias = lock();
    try {
      entry.markFailed(cause);
    } finally {
      unlock(byBias);
    }
  }

  /** Runs what is pending from {@code first} down to just before {@code end}. */
  private TeardownRunner.@Nullable Thrown runPendingTeardown(
      TeardownEntry first, @Nullable TeardownEntry end, @Nullable Throwable refusal) {
    TeardownStep lateHooks;
    TeardownStep closeSteps;
    boolean byBias = lock();
    try {
      lateHooks = first.takeCompleteHooks(end);
      closeSteps = first.takeCloseSteps(end);
    } finally {
      unlock(byBias);
    }
    return runClose(lateHooks, closeSteps, refusal);
  }

  // The outcome no longer changes once the phase is CLOSED.
  private TeardownRunner.@Nullable Thrown runClose(
      @Nullable TeardownStep lateHooks,
      @Nullable TeardownStep closeSteps,
      @Nullable Throwable refusal) {
    Throwable outcome = failure != null ? failure : refusal;
    if (outcome == null && !decided) {
      outcome = TeardownRunner.abandoned(lateHooks, closeSteps);
    }
    return TeardownRunner.close(lateHooks, closeSteps, outcome, container.debug);
  }

  // The two phases

  @Override
  public void complete() {
    TeardownRunner.report(decide(null, null), null);
  }

  @Override
  public void fail(Throwable cause) {
    TeardownRunner.report(decide(requireNonNull(cause, "failure"), null), null);
  }

  /** Runs the completion phase. {@code primary} is an exception that is on its way out already. */
  TeardownRunner.@Nullable Thrown decide(@Nullable Throwable cause, @Nullable Throwable primary) {
    TeardownStep hooks;
    boolean byBias = lock();
    try {
      if (cause != null && failure == null && phase != CLOSED) {
        failure = cause;
      }
      if (phase != OPEN) {
        if (!decided && cause == null) {
          throw completedTooLate();
        }
        return null;
      }
      decided = true;
      hooks = newest == null ? null : newest.takeCompleteHooks(null);
      phase = hooks == null ? SETTLED : COMPLETING;
    } finally {
      unlock(byBias);
    }
    return hooks == null
        ? null
        : settle(TeardownRunner.complete(hooks, cause, primary, container.debug));
  }

  private static TeardownException completedTooLate() {
    return new TeardownException(
        "complete() was called after close(), which had already counted the scope as failed.",
        null);
  }

  private TeardownRunner.@Nullable Thrown settle(TeardownRunner.@Nullable Thrown fromHooks) {
    boolean closeAsked;
    boolean byBias = lock();
    try {
      if (fromHooks != null) {
        failure = fromHooks.failure();
        hookThrew = true;
      }
      phase = SETTLED;
      closeAsked = live == null;
    } finally {
      unlock(byBias);
    }
    return closeAsked ? TeardownRunner.first(fromHooks, closeNow(null)) : fromHooks;
  }

  @Override
  public boolean completionFailed() {
    boolean byBias = lock();
    try {
      return hookThrew;
    } finally {
      unlock(byBias);
    }
  }

  @Override
  public void close() {
    TeardownRunner.report(closeNow(null), null);
  }

  /**
   * Runs the close phase, unless it has run, or is left to a thread that is completing this scope
   * or closing a child. The steps see {@code cause}, if there is one.
   */
  TeardownRunner.@Nullable Thrown closeNow(@Nullable Throwable cause) {
    TeardownStep lateHooks = null;
    TeardownStep closeSteps = null;
    List<DefaultScope> children = null;
    boolean byBias = lock();
    try {
      live = null;
      boolean hasChildren = extras != null && extras.hasChildren();
      if (phase == COMPLETING || phase == CLOSED || (phase == DRAINING && hasChildren)) {
        return null;
      }
      if (cause != null) {
        failure = cause;
      }
      phase = hasChildren ? DRAINING : CLOSED;
      if (hasChildren) {
        children = extras().children();
      } else if (newest != null) {
        lateHooks = newest.takeCompleteHooks(null);
        closeSteps = newest.takeCloseSteps(null);
      } else if (extras == null) {
        return null;
      }
    } finally {
      unlock(byBias);
    }
    if (children != null) {
      return closeAll(children);
    }
    TeardownRunner.Thrown thrown =
        lateHooks == null && closeSteps == null ? null : runClose(lateHooks, closeSteps, null);
    DefaultScope parent = parent();
    return parent == null ? thrown : TeardownRunner.first(thrown, parent.forget(this));
  }

  /** Fails and closes, with whatever teardown throws suppressed in {@code primary}. */
  void abort(Throwable cause, Throwable primary) {
    TeardownRunner.report(decide(cause, cause), primary);
    TeardownRunner.report(closeNow(null), primary);
  }

  /** Waits for a completion that another thread is running, and throws if it fails. */
  void awaitCompletion() {
    if (isBiased()) {
      // No other thread has touched the scope.
      return;
    }
    for (boolean waited = false; ; waited = true) {
      boolean byBias = lock();
      try {
        if (phase != COMPLETING) {
          if (waited && hookThrew) {
            throw new TeardownException(
                "Another thread completed the scope, and an onComplete hook threw.", failure);
          }
          return;
        }
      } finally {
        unlock(byBias);
      }
      LockSupport.parkNanos(this, 200_000);
    }
  }

  // Children

  @Override
  public Scope openChild() {
    int depth = 1;
    for (DefaultScope above = parent(); above != null; above = above.parent()) {
      depth++;
    }
    if (depth > MAX_DEPTH) {
      throw new ResolutionException(
          "Child scopes nest at most "
              + MAX_DEPTH
              + " deep. Open this one from a scope further out.");
    }
    container.checkOpen();
    DefaultScope child = open(container, container.bias.opener());
    child.extras = new ScopeTreeLinks(this);
    boolean byBias = lock();
    try {
      checkOpen();
      extras().add(child);
    } finally {
      unlock(byBias);
    }
    return child;
  }

  // No lock: a child has its parent before any other thread has the child.
  private @Nullable DefaultScope parent() {
    ScopeTreeLinks seen = extras;
    return seen == null ? null : seen.parent;
  }

  /** The scope in which inherited services are created. */
  public DefaultScope outermost() {
    DefaultScope parent = parent();
    return parent == null ? this : parent.outermost();
  }

  private ScopeTreeLinks extras() {
    if (extras == null) {
      extras = new ScopeTreeLinks(null);
    }
    return extras;
  }

  // They are closed without an outcome, so that a later complete() says that it came too late.
  private TeardownRunner.@Nullable Thrown closeAll(List<DefaultScope> children) {
    Throwable cause =
        failure != null
            ? failure
            : new TeardownException("The parent of this scope was closed before it.", null);
    TeardownRunner.Thrown thrown = null;
    for (DefaultScope child : children) {
      thrown = TeardownRunner.first(thrown, child.closeNow(cause));
    }
    return thrown;
  }

  private TeardownRunner.@Nullable Thrown forget(DefaultScope child) {
    boolean byBias = lock();
    try {
      extras().remove(child);
      if (phase != DRAINING) {
        return null;
      }
    } finally {
      unlock(byBias);
    }
    return closeNow(null);
  }

  // Other threads

  @Override
  public Activation activate() {
    return container.current.activate(this);
  }

  @Override
  public Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    share();
    return container.current.wrap(this, task);
  }

  @Override
  public <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    requireNonNull(task, "task");
    share();
    return container.current.wrap(this, task);
  }
}
