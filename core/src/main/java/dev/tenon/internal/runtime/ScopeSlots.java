package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Reads, claims and fills a scope's cache. A slot is two cells of an array: its service, written
 * once, and after it the thread that has claimed it. A claim stays once the service is there, so
 * winning one needs no second look.
 *
 * <p>A small container's slots are one array. In a large one, that array holds the inputs and then
 * the roots of binary trees, whose nodes are added on first use and each hold one slot. So a scope
 * costs what it uses.
 */
public final class ScopeSlots {
  public static final int CELLS_PER_SLOT = 2;

  /** The number of trees in a large container's scope. A power of two. */
  public static final int TREES = 64;

  // The cells of a tree's node, after its slot.
  private static final int KEY = 2;
  private static final int CHILDREN = 3;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Object[].class);

  private ScopeSlots() {}

  /**
   * Links the compare-and-set at build, since the first resolution might have no stack for that.
   */
  static void prepare() {
    var unused = setIfEmpty(new Object[1], 0, CELL);
  }

  // The JIT clears an array of constant length with a store or two, and any other in a loop.
  static @Nullable Object[] newCells(int size) {
    if (size > 28) {
      return new Object[size];
    }
    if (size > 12) {
      return size > 20 ? new Object[28] : new Object[20];
    }
    return size > 8 ? new Object[12] : new Object[8];
  }

  /** Returns the service in a slot, or null if it is not there yet. */
  public static @Nullable Object read(@Nullable Object[] cells, int slot) {
    // A fence, since an access through a VarHandle uses up the JIT's budget for inlining.
    Object instance = cells[slot];
    VarHandle.acquireFence();
    return instance;
  }

  static boolean setIfEmpty(@Nullable Object[] cells, int cell, Object value) {
    return CELL.compareAndSet(cells, cell, (Object) null, value);
  }

  /**
   * Returns the node that holds a large container's slot, as its slot zero. {@code path} differs
   * for each key.
   */
  public static @Nullable Object[] nodeOf(DefaultScope scope, Object key, int path) {
    @Nullable Object[] parent = scope.cells;
    int cell = parent.length - TREES + (path & (TREES - 1));
    for (int turns = path / TREES; ; turns >>>= 1) {
      Object[] node = (Object[]) read(parent, cell);
      if (node == null) {
        node = new Object[] {null, null, key, null, null};
        if (scope.isConfined()) {
          parent[cell] = node;
          return node;
        }
        if (setIfEmpty(parent, cell, node)) {
          return node;
        }
        node = (Object[]) requireNonNull(read(parent, cell));
      }
      if (node[KEY] == key) {
        return node;
      }
      parent = node;
      cell = CHILDREN + (turns & 1);
    }
  }

  /**
   * Returns null once this thread has claimed the slot, and must {@link #publish} or {@link
   * #release} it. Else it returns the service, after waiting for its creator.
   */
  public static @Nullable Object claim(
      TeardownOwner scope, @Nullable Object[] cells, int slot, ServiceGraph.Service service) {
    if ((scope.state & TeardownOwner.CLOSING) == 0
        && setIfEmpty(cells, slot + 1, Thread.currentThread())) {
      return null;
    }
    return claimOrAwait(scope, cells, slot, service);
  }

  /** As {@link #claim}, in a container that confines its scopes. */
  public static @Nullable Object claimConfined(
      TeardownOwner scope, @Nullable Object[] cells, int slot, ServiceGraph.Service service) {
    if ((scope.state & (TeardownOwner.CLOSING | TeardownOwner.SHARED)) == 0
        && cells[slot + 1] == null) {
      cells[slot + 1] = Thread.currentThread();
      return null;
    }
    return claim(scope, cells, slot, service);
  }

  private static @Nullable Object claimOrAwait(
      TeardownOwner scope, @Nullable Object[] cells, int slot, ServiceGraph.Service service) {
    while (true) {
      if ((scope.state & TeardownOwner.CLOSING) != 0) {
        throw scope.closedError();
      }
      Object instance = read(cells, slot);
      if (instance != null) {
        return instance;
      }
      if (setIfEmpty(cells, slot + 1, Thread.currentThread())) {
        return null;
      }
      scope.hasWaiters = true;
      scope.container.deadlockDetector.await(new SlotClaim(cells, slot, service));
    }
  }

  private static void store(@Nullable Object[] cells, int cell, @Nullable Object value) {
    VarHandle.releaseFence();
    cells[cell] = value;
  }

  /** Fills a claimed slot. If it throws, it has not. */
  public static void publish(
      TeardownOwner scope, @Nullable Object[] cells, int slot, Object instance) {
    endClaim(scope, cells, slot, slot, instance);
  }

  /** Gives a claim back, so that the next thread tries again. If it throws, it has not. */
  public static void release(TeardownOwner scope, @Nullable Object[] cells, int slot) {
    endClaim(scope, cells, slot, slot + 1, null);
  }

  private static void endClaim(
      TeardownOwner scope, @Nullable Object[] cells, int slot, int cell, @Nullable Object value) {
    store(cells, cell, value);
    // With no fence between, this can miss a waiter, which then looks again by itself.
    if (scope.hasWaiters) {
      try {
        scope.container.deadlockDetector.wake(cells, slot);
      } catch (VirtualMachineError exhausted) {
        // So it does here.
      }
    }
  }

  private static final class SlotClaim extends Claim {
    private final @Nullable Object[] cells;

    SlotClaim(@Nullable Object[] cells, int slot, ServiceGraph.Service service) {
      super(cells, slot, service);
      this.cells = cells;
    }

    @Override
    @Nullable Thread holder() {
      return read(cells, index) == null ? (Thread) read(cells, index + 1) : null;
    }
  }
}
