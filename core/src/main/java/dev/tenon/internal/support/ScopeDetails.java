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

  /** Whether the scope has failed. Any thread may ask. */
  boolean hasFailed();

  /** Whether the database has been used since the last completion. */
  boolean hasUncommittedWork();

  /**
   * Says that the application has changed no entity since the last completion, so that the next
   * need not look for changes. That would cost a flush, which writes again any entity that its
   * provider cannot compare.
   */
  void assumeUnchanged();

  /**
   * Fails the scope and its children, also those opened later. Any thread may call it: a scope that
   * is confined to another runs its hooks when that thread ends it.
   */
  void abandon(Throwable cause);

  /**
   * Has a resource run at the end of each completion, and after each {@code afterCommit} action
   * that used it. A scope has one at most.
   */
  void enlist(TransactionalResource resource);

  /** Returns what the activation listeners do for this scope. It does not hold the scope. */
  ActivationListener.Hook activationHook();
}
