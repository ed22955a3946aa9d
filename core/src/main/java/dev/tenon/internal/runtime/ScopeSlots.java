package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Reads, claims and fills a scope's cache. A slot is two cells of an array: its service, written
 * once, and after it the claim. That is the thread that holds it; or the array itself, once it was
 * given back; or null, if it is free or the opener holds it by {@link SlotReservations}. A claim
 * stays once the service is there, so winning one needs no second look.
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
    return replace(cells, cell, null, value);
  }

  private static boolean replace(
      @Nullable Object[] cells, int cell, @Nullable Object expected, Object value) {
    return CELL.compareAndSet(cells, cell, expected, value);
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
  public static @Nullable Object claim(DefaultScope scope, @Nullable Object[] cells, Slot slot) {
    if ((scope.state & TeardownOwner.CLOSING) == 0
        && (slot.bit() != 0
            ? SlotReservations.claim(scope, slot)
            : setIfEmpty(cells, slot.index() + 1, Thread.currentThread()))) {
      return null;
    }
    return claimOrAwait(scope, cells, slot);
  }

  /** As {@link #claim}, in a container that confines its scopes. */
  public static @Nullable Object claimConfined(
      DefaultScope scope, @Nullable Object[] cells, Slot slot) {
    if ((scope.state & (TeardownOwner.CLOSING | TeardownOwner.SHARED)) == 0) {
      if (slot.bit() != 0) {
        if (SlotReservations.claimConfined(scope, slot)) {
          return null;
        }
      } else if (cells[slot.index() + 1] == null) {
        cells[slot.index() + 1] = Thread.currentThread();
        return null;
      }
    }
    return claim(scope, cells, slot);
  }

  private static @Nullable Object claimOrAwait(
      DefaultScope scope, @Nullable Object[] cells, Slot slot) {
    SlotReservations.contend(scope);
    while (true) {
      scope.checkOpen();
      Object instance = read(cells, slot.index());
      if (instance != null) {
        return instance;
      }
      Object claim = read(cells, slot.index() + 1);
      if (holder(scope, slot, claim) == null
          && replace(cells, slot.index() + 1, claim, Thread.currentThread())) {
        return null;
      }
      scope.hasWaiters = true;
      scope.container.deadlockDetector.await(new SlotClaim(scope, cells, slot));
    }
  }

  private static @Nullable Thread holder(DefaultScope scope, Slot slot, @Nullable Object claim) {
    if (claim == null) {
      return SlotReservations.isOpeners(scope, slot) ? scope.opener : null;
    }
    return claim instanceof Thread thread ? thread : null;
  }

  private static void store(@Nullable Object[] cells, int cell, Object value) {
    VarHandle.releaseFence();
    cells[cell] = value;
  }

  /** Fills a claimed slot. If it throws, it has not. */
  public static void publish(
      DefaultScope scope, @Nullable Object[] cells, int slot, Object instance) {
    endClaim(scope, cells, slot, slot, instance);
  }

  /** Gives a claim back, so that the next thread tries again. If it throws, it has not. */
  public static void release(DefaultScope scope, @Nullable Object[] cells, int slot) {
    if (cells[slot + 1] == null) {
      // This is the opener, and it may never get to the rest of the chain.
      scope.reservationsCancelled = true;
    }
    endClaim(scope, cells, slot, slot + 1, cells);
  }

  private static void endClaim(
      DefaultScope scope, @Nullable Object[] cells, int slot, int cell, Object value) {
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
    private final DefaultScope scope;
    private final @Nullable Object[] cells;
    private final Slot slot;

    SlotClaim(DefaultScope scope, @Nullable Object[] cells, Slot slot) {
      super(cells, slot.index(), slot.service());
      this.scope = scope;
      this.cells = cells;
      this.slot = slot;
    }

    @Override
    @Nullable Thread holder() {
      return read(cells, index) == null
          ? ScopeSlots.holder(scope, slot, read(cells, index + 1))
          : null;
    }
  }
}
