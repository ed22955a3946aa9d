package dev.tenon.internal.runtime;

import java.lang.invoke.VarHandle;

/**
 * Lets the thread that opened a scope claim several slots with one fence.
 *
 * <h2>Design</h2>
 *
 * <p>A service is claimed just before its first dependency is, and that one before its own. No user
 * code runs in between, so nobody can tell if the whole chain is claimed at once. Each slot has two
 * bits, which only the opener writes, and never clears: <i>reserved</i>, and <i>begun</i> once its
 * creation starts.
 *
 * <p>The opener sets the bits, runs a fence, and reads {@link TeardownOwner#CONTENDED}. Any other
 * thread sets that flag by compare-and-set, and reads the bits. So at least one sees the other. The
 * other thread keeps off reserved slots. The opener cancels the reservations that it has not begun,
 * as it also does when a creation fails, and from then on claims by compare-and-set like everyone
 * else. Neither waits for the other to get there.
 */
final class SlotReservations {
  private static final long[] NONE = {};

  private SlotReservations() {}

  /** Returns the bits for that many slots: by turns a word of reserved ones, and of begun ones. */
  static long[] newBits(int slots) {
    if (slots > Long.SIZE) {
      return new long[2 * ((slots + Long.SIZE - 1) / Long.SIZE)];
    }
    // A constant length, as in ScopeSlots.newCells.
    return slots == 0 ? NONE : new long[2];
  }

  /** Returns whether this thread now holds the slot. If not, it must claim the slot's cell. */
  static boolean claim(DefaultScope scope, Slot slot) {
    long[] bits = scope.slotBits;
    int reserved = 2 * slot.word();
    long bit = slot.bit();
    if (scope.opener != Thread.currentThread()
        || scope.reservationsCancelled
        || (bits[reserved + 1] & bit) != 0) {
      return false;
    }
    if ((bits[reserved] & bit) == 0) {
      long chain = slot.chain();
      boolean isAlone = false;
      try {
        bits[reserved] |= chain;
        VarHandle.fullFence();
        isAlone = (scope.state & TeardownOwner.CONTENDED) == 0;
      } finally {
        // Also if the fence, which the interpreter calls, overflows the stack.
        if (!isAlone) {
          scope.reservationsCancelled = true;
        }
      }
      if (!isAlone) {
        return false;
      }
    }
    bits[reserved + 1] |= bit;
    return true;
  }

  /** As {@link #claim}, while no other thread can use the scope. */
  static boolean claimConfined(DefaultScope scope, Slot slot) {
    long[] bits = scope.slotBits;
    int begun = 2 * slot.word() + 1;
    long bit = slot.bit();
    if ((bits[begun] & bit) != 0) {
      return false;
    }
    bits[begun] |= bit;
    return true;
  }

  /** Stops further reservations, unless this thread is the opener. */
  static void contend(DefaultScope scope) {
    if (scope.opener != Thread.currentThread()) {
      scope.setFlag(TeardownOwner.CONTENDED);
    }
  }

  /**
   * Returns whether the opener holds the slot, or did. If not, after {@link #contend}, it never
   * will by a reservation.
   */
  static boolean isOpeners(DefaultScope scope, Slot slot) {
    if (slot.bit() == 0) {
      return false;
    }
    // Read first: once it is set, the begun bits are final.
    boolean cancelled = scope.reservationsCancelled;
    long[] bits = scope.slotBits;
    int reserved = 2 * slot.word();
    return ((bits[reserved + 1] | (cancelled ? 0 : bits[reserved])) & slot.bit()) != 0;
  }
}
