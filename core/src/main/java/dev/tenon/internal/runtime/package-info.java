/**
 * Scopes, singleton holders and teardown. Plans only call these in order.
 *
 * <h2>Design</h2>
 *
 * <p>Everything here relies on the Java memory model alone, and no lock is held across user code.
 * The invariants:
 *
 * <ol>
 *   <li><b>One creator.</b> A thread claims a service by a compare-and-set of itself into the
 *       service's claim cell ({@link ScopeSlots}, {@link SingletonBinding}), or, if it opened the
 *       scope, by {@link SlotReservations}. It then publishes the service with a release store, or
 *       gives the claim back. A reader needs one acquire load. Other threads wait in {@link
 *       DeadlockDetector}.
 *   <li><b>One closer for each object.</b> A finished creation pushes its {@link TeardownEntry} on
 *       its owner's stack, and closing swaps a sentinel in. Either the push comes first and the
 *       closer runs the entry, or it meets the sentinel and the creator runs it. An entry's hooks
 *       are sealed in the same way.
 *   <li><b>One thread in each phase.</b> {@link TeardownOwner}'s state word elects the thread that
 *       completes and the thread that closes, and the second starts only after the first has ended.
 *       A scope can complete again, for later work, but never on two threads at once. So those
 *       threads mark steps as done with plain stores.
 *   <li><b>A confined scope</b> makes the same stores without atomic instructions. It can therefore
 *       be shared at any time, even in the middle of a creation.
 *   <li><b>A full stack loses nothing.</b> Where cleanup itself overflows the stack, its fallback
 *       calls no method: it stores what is left to do in a field, for a later caller with more
 *       room.
 * </ol>
 */
@NullMarked
package dev.tenon.internal.runtime;

import org.jspecify.annotations.NullMarked;
