package dev.tenon;

import org.jspecify.annotations.Nullable;

/**
 * Work done in a scope.
 *
 * @param <T> the result
 * @param <E> the checked exception that the work may throw
 */
@FunctionalInterface
public interface ScopeFunction<T extends @Nullable Object, E extends Exception> {
  /** Does the work. The scope is closed once this method ends. */
  T apply(Scope scope) throws E;
}
