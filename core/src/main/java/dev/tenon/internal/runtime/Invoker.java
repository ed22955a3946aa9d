package dev.tenon.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Calls constructors, methods and setters for the interpreter. Generated subclasses lie in the
 * user's packages.
 */
public abstract class Invoker {
  /** A call with more arguments than this passes them all as an array, in the first place. */
  public static final int MAX_DIRECT_ARGUMENTS = 5;

  protected Invoker() {}

  /**
   * Makes the call that has this index, with a receiver as its first argument. A {@code void} call
   * gives null.
   */
  public abstract @Nullable Object invoke(
      int index,
      @Nullable Object a,
      @Nullable Object b,
      @Nullable Object c,
      @Nullable Object d,
      @Nullable Object e)
      throws Throwable;
}
