package dev.tenon.internal.runtime;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The layout of a scope's cache. A slot is empty, or holds its service for good. A service's slot
 * is higher than those of the services it needs.
 *
 * <p>A small container's slots are one array. In a large one that array is the root of a
 * three-level tree whose pages are created on first use, so that a scope costs what it uses.
 */
public final class ScopeSlots {
  private static final int FLAT_LIMIT = 512;

  /** Marks a slot of a large container. */
  private static final int PAGED = 1 << 30;

  private static final int PAGE_BITS = 5;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private ScopeSlots() {}

  static int rootSize(int services) {
    return services <= FLAT_LIMIT ? services : (services >> (2 * PAGE_BITS)) + 1;
  }

  /** The slot of the {@code index}th of {@code services} scoped services. */
  public static int slotOf(int index, int services) {
    return services <= FLAT_LIMIT ? index : index | PAGED;
  }

  // The JIT clears an array of constant length with a store or two, and any other in a loop.
  static @Nullable Object[] newRoot(int size) {
    if (size > 16) {
      return new Object[size];
    }
    if (size > 8) {
      return size > 12 ? new Object[16] : new Object[12];
    }
    return size > 4 ? new Object[8] : new Object[4];
  }

  public static boolean isPaged(int slot) {
    return slot >= PAGED;
  }

  /** The service in a slot, or null if it is not created yet. */
  static @Nullable Object read(@Nullable Object[] root, int slot) {
    return isPaged(slot) ? readPaged(root, slot) : readFlat(root, slot);
  }

  public static @Nullable Object readFlat(@Nullable Object[] root, int slot) {
    Object value = root[slot];
    // With the fence before each fill: whoever sees a service sees all that its creation wrote.
    VarHandle.acquireFence();
    return value;
  }

  // A racing reader of a new page sees null at worst, and then claims the slot.
  public static @Nullable Object readPaged(@Nullable Object[] root, int slot) {
    Object[] pages = (Object[]) root[top(slot)];
    Object[] page = pages == null ? null : (Object[]) pages[middle(slot)];
    return page == null ? null : readFlat(page, slot & PAGE_MASK);
  }

  /** Fills an empty slot. It may add pages, so it needs the scope's lock. */
  static void fill(@Nullable Object[] root, int slot, Object value) {
    if (isPaged(slot)) {
      fillFlat(page(page(root, top(slot)), middle(slot)), slot & PAGE_MASK, value);
    } else {
      fillFlat(root, slot, value);
    }
  }

  /** Fills an empty slot of a small container, which needs only the claim on that slot. */
  public static void fillFlat(@Nullable Object[] root, int slot, Object value) {
    VarHandle.releaseFence();
    root[slot] = value;
  }

  private static @Nullable Object[] page(@Nullable Object[] parent, int index) {
    Object[] page = (Object[]) parent[index];
    if (page == null) {
      page = new Object[PAGE_MASK + 1];
      parent[index] = page;
    }
    return page;
  }

  private static int top(int slot) {
    return (slot & ~PAGED) >> (2 * PAGE_BITS);
  }

  private static int middle(int slot) {
    return (slot >> PAGE_BITS) & PAGE_MASK;
  }
}
