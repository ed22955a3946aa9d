package dev.tenon.internal.plan;

/** Which instance of a service a creation is for. */
enum Instance {
  /** The one that its lifetime gives. */
  USUAL,
  /** A new one for a {@code @Fresh} injection point. */
  FRESH
}
