package dev.tenon.internal.support;

import dev.tenon.Resolver;

/**
 * The scope, or the singleton, for which a {@link WiredService} is being created. What the service
 * takes must be created for the same owner, which need not be the thread's current scope.
 */
public interface CreationOwner {
  /**
   * Resolves a dependency for this owner. The resolver is of the owner's container or of a
   * dependent one, and its service holds nothing scoped unless this is a {@code Scope}.
   */
  Object resolve(Resolver<?> resolver);
}
