package dev.tenon;

/** How long a service lives, and so who shares it. */
public enum Lifetime {
  /** One for the container, created on first use. Instances count as singletons. */
  SINGLETON,
  /** One for each scope, created on first use. Scope inputs count as scoped. */
  SCOPED,
  /** A new one for each injection point and each {@code get}. */
  TRANSIENT
}
