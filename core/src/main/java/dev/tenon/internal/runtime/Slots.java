package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A scope's cache. A slot is empty, or holds its service for good. It is written under the lock and
 * read without it. A service's slot is higher than those of the services it needs.
 *
 * <p>A small container's slots are one array. In a large one that array is the root of a
 * three-level tree whose pages are made on first use, so that a scope costs what it uses.
 */
public abstract class Slots extends ScopeLock {
  private static final int FLAT_LIMIT = 128;

  /**
   * Marks a slot of a large container. It lies past the end of any root, so one check tells both.
   */
  private static final int PAGED = 1 << 30;

  private static final int PAGE_BITS = 5;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  final Engine engine;

  /** The engine until the scope closes, then null: one read checks both owner and state. */
  @Nullable Engine live;

  private final @Nullable Object[] root;

  /** The empty slots whose services are being made, newest first. */
  private @Nullable Claim claims;

  Slots(Engine engine) {
    this.engine = engine;
    this.live = engine;
    this.root = new Object[engine.rootSize];
  }

  static int rootSize(int services) {
    return services <= FLAT_LIMIT ? services : (services >> (2 * PAGE_BITS)) + 1;
  }

  /** The slot of the {@code index}th of {@code services} scoped services. */
  public static int slotOf(int index, int services) {
    return services <= FLAT_LIMIT ? index : index | PAGED;
  }

  /** The service in a slot, or null if it is not made yet. Takes no lock. */
  public final @Nullable Object peek(int slot) {
    Object value = read(root, slot);
    VarHandle.acquireFence();
    return value;
  }

  /** The value of a scope input. */
  public final Object input(int slot, Key<?> key) {
    Object value = peek(slot);
    if (value == null) {
      throw new ResolutionException(
          "The scope input "
              + key
              + " is not set in this scope. Call scope.set(...) before resolving what needs it.");
    }
    return value;
  }

  /**
   * The service in a slot, after waiting for any thread that is making it. Null means that the slot
   * is empty and unclaimed, and that this thread holds the lock.
   */
  public final @Nullable Object find(int slot) {
    Object value = peek(slot);
    if (value != null) {
      return value;
    }
    return lockUpTo(slot) != null ? read(root, slot) : awaitOthers(slot);
  }

  /**
   * Takes the lock. Returns this scope if no slot up to {@code slot} is claimed, so that all of
   * them may be filled without a claim; else null.
   */
  public final @Nullable Object lockUpTo(int slot) {
    lockOpen();
    Claim newest = claims;
    return newest == null || slot < newest.lowestSlot ? this : null;
  }

  private @Nullable Object awaitOthers(int slot) {
    while (true) {
      lockOpen();
      Claim claim = claims;
      while (claim != null && claim.slot != slot) {
        claim = claim.older;
      }
      if (claim == null) {
        return read(root, slot);
      }
      claim.latch();
      unlock();
      engine.waits.await(claim);
    }
  }

  /** The array that {@link #read} and {@link #fill} start from. */
  public final @Nullable Object[] root() {
    return root;
  }

  /** Fills an empty slot, under the lock. */
  public static void fill(@Nullable Object[] slots, int slot, Object value) {
    // With the fence in the readers: whoever sees the service sees all that its creation wrote.
    VarHandle.releaseFence();
    if (slot >= 0 && slot < slots.length) {
      slots[slot] = value;
    } else {
      page(page(slots, top(slot)), middle(slot))[slot & PAGE_MASK] = value;
    }
  }

  /** Reserves a slot that {@link #find} has just found empty, so that the lock can be dropped. */
  public final Claim claim(int slot, ServiceGraph.Service service) {
    Claim claim = new Claim(service, slot, claims);
    claims = claim;
    return claim;
  }

  /** Ends a claim with the service, or with null if its creation failed. */
  public final void settle(int slot, Claim claim, @Nullable Object value) {
    lock();
    if (value != null) {
      fill(root, slot, value);
    }
    if (claims == claim) {
      claims = claim.older;
    } else {
      unlink(claim);
    }
    claim.end();
  }

  // Another thread has claimed a slot since. Its lowestSlot may now be too low, which only costs a
  // search.
  private void unlink(Claim claim) {
    Claim newer = requireNonNull(claims);
    while (newer.older != claim) {
      newer = requireNonNull(newer.older);
    }
    newer.older = claim.older;
  }

  final void lockOpen() {
    lock();
    if (live == null) {
      throw closed();
    }
  }

  final ResolutionException closed() {
    return this == engine.root
        ? Engine.closed()
        : new ResolutionException(
            "The scope is closed. Resolve services before it closes, or open a new scope for later work.");
  }

  /** What is in a slot, for a thread that holds the lock. */
  public static @Nullable Object read(@Nullable Object[] slots, int slot) {
    return slot >= 0 && slot < slots.length ? slots[slot] : readPaged(slots, slot);
  }

  // A racing reader of a new page sees null at worst, and then takes the lock.
  private static @Nullable Object readPaged(@Nullable Object[] root, int slot) {
    return root[top(slot)] instanceof Object[] pages && pages[middle(slot)] instanceof Object[] page
        ? page[slot & PAGE_MASK]
        : null;
  }

  private static @Nullable Object[] page(@Nullable Object[] parent, int index) {
    if (parent[index] instanceof Object[] page) {
      return page;
    }
    Object[] page = new Object[PAGE_MASK + 1];
    parent[index] = page;
    return page;
  }

  private static int top(int slot) {
    return (slot & ~PAGED) >> (2 * PAGE_BITS);
  }

  private static int middle(int slot) {
    return (slot >> PAGE_BITS) & PAGE_MASK;
  }
}
