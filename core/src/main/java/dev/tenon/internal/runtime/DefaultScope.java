package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ActivationListener;
import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.ScopeFunction;
import dev.tenon.TeardownException;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.internal.support.TransactionalResource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Scope}: joins a cache ({@link ScopeSlots}), teardown ({@link TeardownOwner})
 * and children ({@link ChildScopes}).
 */
public final class DefaultScope extends TeardownOwner implements Scope, ScopeDetails {
  private static final int MAX_DEPTH = 64;

  private static final AtomicReferenceFieldUpdater<DefaultScope, @Nullable ChildScopes> CHILDREN =
      AtomicReferenceFieldUpdater.newUpdater(DefaultScope.class, ChildScopes.class, "children");

  /**
   * See {@link ScopeSlots}. The first {@code inputCount} cells hold the inputs, which need no
   * claim.
   */
  public final @Nullable Object[] cells;

  // See SlotReservations.
  final Thread opener;
  final long[] slotBits;
  public volatile boolean reservationsCancelled;

  private final ChildScopes.@Nullable Link link;
  private volatile @Nullable ChildScopes children;

  /** Whether its failure is also that of its children. */
  private volatile boolean abandoned;

  /** The set of {@link ScopeThreadLocal#noteOpened} that it is in, if any. */
  @Nullable Set<DefaultScope> openedBeside;

  /**
   * Only in an outermost scope, and only with listeners. Guarded by {@link #cells}' monitor for
   * writing.
   */
  private volatile @Nullable ActivationHooks activationHooks;

  private DefaultScope(
      AbstractContainer container,
      @Nullable Object[] cells,
      long[] slotBits,
      ChildScopes.@Nullable Link link) {
    super(container, container.confinesScopes ? Thread.currentThread() : null);
    this.cells = cells;
    this.opener = Thread.currentThread();
    this.slotBits = slotBits;
    this.link = link;
  }

  static DefaultScope open(AbstractContainer container, ChildScopes.@Nullable Link link) {
    // Allocated first, so that nothing comes between the scope's allocation and its stores.
    Object[] cells = ScopeSlots.newCells(container.cellCount);
    long[] slotBits = SlotReservations.newBits(container.flatSlotCount);
    return new DefaultScope(container, cells, slotBits, link);
  }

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
  public void injectMembers(Object object) {
    checkUsable();
    container.checkOpen();
    container.inject(requireNonNull(object, "object"), this);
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
    int cell = binding.inputCell();
    checkUsable();
    if (setInput(cell, value) != value) {
      throw binding.setAlready();
    }
    return this;
  }

  private @Nullable Object setInput(int cell, Object value) {
    if (isConfined() && cells[cell] == null) {
      cells[cell] = value;
      return value;
    }
    return ScopeSlots.setIfEmpty(cells, cell, value) ? value : ScopeSlots.read(cells, cell);
  }

  /**
   * Returns the input of the nearest ancestor that has it, which is this scope's from now on; or
   * null.
   */
  public @Nullable Object inheritInput(int cell) {
    Object value = findInput(cell);
    return value == null ? null : setInput(cell, value);
  }

  private @Nullable Object findInput(int cell) {
    Object value = null;
    for (DefaultScope scope = this; scope != null && value == null; scope = scope.parent()) {
      value = ScopeSlots.read(scope.cells, cell);
    }
    return value;
  }

  boolean isOpen() {
    return (state & CLOSING) == 0;
  }

  void checkOpen() {
    if (!isOpen()) {
      throw closedError();
    }
  }

  void checkUsable() {
    checkThread();
    checkOpen();
  }

  @Override
  ResolutionException closedError() {
    return new ResolutionException(
        "The scope is closed. Resolve services before it closes, or open a new scope for later work.");
  }

  @Override
  boolean isBorrowed(Object resource) {
    for (int cell = 0; cell < container.inputCount; cell++) {
      if (cells[cell] == resource) {
        return true;
      }
    }
    return resource == this
        || (link != null && (link.parent.owns(resource) || link.parent.isBorrowed(resource)));
  }

  @Override
  public void complete() {
    checkThread();
    if (link != null) {
      failIfAncestorIsAbandoned();
    }
    TeardownRunner.report(decide(null, null), null);
    if (completionFailed()) {
      throw hasFailedError();
    }
  }

  private void failIfAncestorIsAbandoned() {
    for (DefaultScope above = parent(); above != null; above = above.parent()) {
      if (above.abandoned) {
        recordFailure(requireNonNull(above.failure));
      }
    }
  }

  private TeardownException hasFailedError() {
    return new TeardownException(
        "The scope cannot complete, because it has failed: " + failure, failure);
  }

  @Override
  public void fail(Throwable cause) {
    checkThread();
    TeardownRunner.report(decide(requireNonNull(cause, "failure"), null), null);
  }

  @Override
  public boolean completionFailed() {
    return (state & COMPLETION_FAILED) != 0;
  }

  @Override
  public boolean hasFailed() {
    return failure != null;
  }

  @Override
  public boolean hasUncommittedWork() {
    TransactionalResource enlisted = resource;
    return enlisted != null && enlisted.isInUse();
  }

  @Override
  public void assumeUnchanged() {
    TransactionalResource enlisted = resource;
    if (enlisted != null) {
      enlisted.assumeUnchanged();
    }
  }

  @Override
  public void abandon(Throwable cause) {
    recordFailure(cause);
    abandoned = failure != null;
    ChildScopes list = children;
    for (DefaultScope child : list == null ? List.<DefaultScope>of() : list.open()) {
      child.abandon(cause);
    }
    if (!isConfined()) {
      TeardownRunner.report(decide(cause, cause), cause);
    }
  }

  @Override
  public void enlist(TransactionalResource enlisted) {
    resource = enlisted;
  }

  /** Whether it has completed or failed, and its hooks are not running. */
  boolean hasOutcome() {
    return (state & (DECIDED | COMPLETING)) == DECIDED;
  }

  /** Whether a service resolves to one object here and in that scope. */
  boolean sharesWith(DefaultScope other, Binding binding) {
    return binding.inputCell != Binding.NO_INPUT
        ? findInput(binding.inputCell) == other.findInput(binding.inputCell)
        : binding.service.isInherited() && outermost() == other.outermost();
  }

  /** Lets a singleton's providers resolve in the current scope of this one's opener again. */
  private void leaveOpener() {
    Set<DefaultScope> others = openedBeside;
    if (others != null) {
      others.remove(this);
    }
  }

  @Override
  public void close() {
    checkThread();
    TeardownRunner.report(requestClose(null, null), null);
  }

  @Override
  @Nullable Throwable closeElected(@Nullable Throwable thrown) {
    ChildScopes list = children;
    return list == null ? closeSelf(thrown) : closeChildren(list.beginDrain(), thrown);
  }

  // They are closed without an outcome, so that a later complete() says that it came too late.
  private @Nullable Throwable closeChildren(
      List<DefaultScope> open, @Nullable Throwable thrownBefore) {
    if (open.isEmpty()) {
      return closeSelf(thrownBefore);
    }
    Throwable cause =
        failure != null
            ? failure
            : new TeardownException("The parent of this scope was closed before it.", null);
    Throwable thrown = thrownBefore;
    for (DefaultScope child : open) {
      thrown = child.requestClose(cause, thrown);
    }
    return thrown;
  }

  private @Nullable Throwable closeSelf(@Nullable Throwable thrownBefore) {
    Throwable thrown = runCloseSteps(thrownBefore);
    leaveOpener();
    return link != null && requireNonNull(link.parent.children).remove(link)
        ? link.parent.closeSelf(thrown)
        : thrown;
  }

  @Override
  public <T extends @Nullable Object, E extends Exception> T inChild(ScopeFunction<T, E> function)
      throws E {
    requireNonNull(function, "function");
    return container.runAndEnd(newChild(), function);
  }

  @Override
  public <T> @Nullable T inputOrNull(Class<T> type) {
    int cell = container.inputCellOf(type);
    return cell == Binding.NO_INPUT ? null : type.cast(findInput(cell));
  }

  @Override
  public ActivationListener.Hook activationHook() {
    if (container.current.listeners.isEmpty()) {
      return ActivationHooks.NONE;
    }
    DefaultScope root = outermost();
    if (root.activationHooks == null) {
      ActivationHooks created = ActivationHooks.of(root, container.current.listeners);
      synchronized (root.cells) {
        if (root.activationHooks == null) {
          root.activationHooks = created;
        }
      }
    }
    return requireNonNull(root.activationHooks);
  }

  @Override
  public DefaultScope openChild() {
    return container.current.noteOpened(newChild());
  }

  private DefaultScope newChild() {
    checkThread();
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
    if (children == null) {
      CHILDREN.compareAndSet(this, null, new ChildScopes());
    }
    ChildScopes.Link place = new ChildScopes.Link(this);
    DefaultScope child = open(container, place);
    if (child.isConfined() && !isConfined()) {
      // Any thread may close its parent, and so close it.
      child.setFlag(SHARED);
    }
    requireNonNull(children).add(place, child);
    return child;
  }

  private @Nullable DefaultScope parent() {
    return link == null ? null : link.parent;
  }

  /** Returns the scope in which inherited services are created. */
  public DefaultScope outermost() {
    return link == null ? this : link.parent.outermost();
  }

  @Override
  public Scope share() {
    if (isConfined()) {
      checkThread();
      // A child uses its ancestors, and an ancestor closes its children.
      outermost().shareTree();
      // A closed child is no longer in its parent's list.
      setFlag(SHARED);
    }
    return this;
  }

  private void shareTree() {
    ChildScopes list = children;
    if (list != null) {
      for (DefaultScope child : list.open()) {
        child.shareTree();
      }
    }
    setFlag(SHARED);
  }

  @Override
  public Activation activate() {
    checkThread();
    return container.current.activate(this);
  }

  @Override
  public Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    share();
    leaveOpener();
    return container.current.wrap(this, task);
  }

  @Override
  public <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    requireNonNull(task, "task");
    share();
    leaveOpener();
    return container.current.wrap(this, task);
  }
}
