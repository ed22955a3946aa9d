package dev.tenon.internal.support;

import org.jspecify.annotations.Nullable;

/** What each injection point tells Tenon's own modules, beyond the public API. */
public interface PointDetails {
  /**
   * Whether it takes null: it is marked {@code @Nullable}, or its Kotlin type ends in {@code ?}.
   */
  boolean takesNull();

  /** Whether it has a Kotlin default argument, for which a supplied null stands. */
  boolean hasDefault();

  /** Returns the Kotlin value class that its type is the erasure of, or null. */
  @Nullable KotlinValueClass valueClass();

  /** Returns the name of the parameter or the field; null if the class file does not have it. */
  @Nullable String name();
}
