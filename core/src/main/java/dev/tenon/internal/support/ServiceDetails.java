package dev.tenon.internal.support;

import org.jspecify.annotations.Nullable;

/** What each service of a graph tells Tenon's own modules, beyond the public API. */
public interface ServiceDetails {
  /** Whether the container is given the object: an instance, settings, or a scope input. */
  boolean isGiven();

  /** The class of the object whose method provides the service, or null if no method does. */
  @Nullable Class<?> receiverClass();

  /** Whether it cannot be resolved without a scope. */
  boolean needsScope();
}
