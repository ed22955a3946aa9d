package dev.tenon.internal.runtime;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A scope's cache. A slot is empty, claimed, or holds its service for good. It is written under the
 * lock and read without it.
 *
 * <p>A small container's slots are one array. In a large one the array's last element is a
 * directory of pages, each made on first use, so that a scope costs what it uses.
 */
public abstract class Slots extends ScopeLock {
  private static final int FLAT_LIMIT = 128;
  private static final int PAGED_HEAD = 8;
  private static final int PAGE_BITS = 6;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  final Engine engine;

  /** The engine until the scope closes, then null: one read checks both owner and state. */
  @Nullable Engine live;

  private final @Nullable Object[] head;

  Slots(Engine engine) {
    this.engine = engine;
    this.live = engine;
    this.head = new Object[engine.headSize];
  }

  static int headSize(int services) {
    return services <= FLAT_LIMIT ? services : PAGED_HEAD;
  }

  /** The slot of the {@code index}th of {@code services} scoped services. */
  public static int slotOf(int index, int services) {
    return services <= FLAT_LIMIT || index < PAGED_HEAD - 1 ? index : index + 1;
  }

  /** The service in a slot, or null if it is not made yet. Takes no lock. */
  public final @Nullable Object peek(int slot) {
    Object value = read(slot);
    VarHandle.acquireFence();
    return value instanceof Claim ? null : value;
  }

  /**
   * The service in a slot, after waiting for any thread that is making it. Null means that the slot
   * is empty and this thread holds the lock.
   */
  public final @Nullable Object find(int slot) {
    Object value = read(slot);
    VarHandle.acquireFence();
    if (value == null) {
      if (held()) {
        // The lock has been ours since before the read, so the slot is still empty.
        return null;
      }
      lockOpen();
      value = read(slot);
    }
    return value instanceof Claim ? awaitOthers(slot) : value;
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

  private @Nullable Object awaitOthers(int slot) {
    while (true) {
      lockOpen();
      Object value = read(slot);
      if (!(value instanceof Claim claim)) {
        return value;
      }
      claim.latch();
      unlock();
      engine.waits.await(claim);
    }
  }

  /** Fills a slot that {@link #find} has just found empty. */
  public final void fill(int slot, Object value) {
    // With the fence in the readers: whoever sees the service sees all that its creation wrote.
    VarHandle.releaseFence();
    write(slot, value);
  }

  /** Reserves a slot that {@link #find} has just found empty, so that the lock can be dropped. */
  public final Claim claim(int slot, ServiceGraph.Service service) {
    Claim claim = new Claim(service);
    write(slot, claim);
    return claim;
  }

  /** Ends a claim with the service, or with null if its creation failed. */
  public final void settle(int slot, Claim claim, @Nullable Object value) {
    lock();
    VarHandle.releaseFence();
    write(slot, value);
    claim.end();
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

  private @Nullable Object read(int slot) {
    @Nullable Object[] slots = head;
    return slot >= 0 && slot < slots.length ? slots[slot] : readPaged(slot);
  }

  private void write(int slot, @Nullable Object value) {
    @Nullable Object[] slots = head;
    if (slot >= 0 && slot < slots.length) {
      slots[slot] = value;
    } else {
      page(slot)[slot & PAGE_MASK] = value;
    }
  }

  // A racing reader of a new directory or page sees null at worst, and then takes the lock.
  private @Nullable Object readPaged(int slot) {
    Object[][] directory = (Object[][]) head[PAGED_HEAD - 1];
    Object[] page = directory == null ? null : directory[slot >> PAGE_BITS];
    return page == null ? null : page[slot & PAGE_MASK];
  }

  private @Nullable Object[] page(int slot) {
    Object[][] directory = (Object[][]) head[PAGED_HEAD - 1];
    if (directory == null) {
      directory = new Object[(engine.scopedCount >> PAGE_BITS) + 1][];
      head[PAGED_HEAD - 1] = directory;
    }
    Object[] page = directory[slot >> PAGE_BITS];
    if (page == null) {
      page = new Object[PAGE_MASK + 1];
      directory[slot >> PAGE_BITS] = page;
    }
    return page;
  }
}
