package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;

/**
 * Says where each scope keeps one service. A record, so that the JIT takes its fields as constants.
 *
 * @param index its cell in the scope's array; or zero, in the node that {@code path} leads to
 * @param path see {@link ScopeSlots#nodeOf}; or {@link ScopedBinding#FLAT}
 * @param word which word of the {@link SlotReservations} has its bit
 * @param bit zero for a slot in a tree, which is never reserved
 * @param chain its own bit, and those of the slots that are reserved with it
 */
public record Slot(
    ServiceGraph.Service service, int index, int path, int word, long bit, long chain) {
  /** Returns the slot that comes at this position after the inputs. */
  public static Slot flat(ServiceGraph.Service service, int inputCount, int position) {
    long bit = 1L << (position % Long.SIZE);
    int index = inputCount + ScopeSlots.CELLS_PER_SLOT * position;
    return new Slot(service, index, ScopedBinding.FLAT, position / Long.SIZE, bit, bit);
  }

  public static Slot inTree(ServiceGraph.Service service, int path) {
    return new Slot(service, 0, path, 0, 0, 0);
  }

  public Slot withChain(long bits) {
    return new Slot(service, index, path, word, bit, bits);
  }
}
