package dev.tenon.internal.support;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Tells Tenon's other modules what {@link Scope} does not. Each of Tenon's scopes implements it.
 */
public interface ScopeDetails {
  /** Returns a scope input as it was set here or in an ancestor, or null if it was not. */
  <T> @Nullable T inputOrNull(Class<T> type);

  boolean isChild();

  /** Returns what the activation listeners do for this scope. It does not hold the scope. */
  ActivationListener.Hook activationHook();
}
