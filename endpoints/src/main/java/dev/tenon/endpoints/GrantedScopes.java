package dev.tenon.endpoints;

/**
 * The OAuth2 scopes that the caller holds. An application that uses {@link Scopes} registers this
 * service.
 */
@FunctionalInterface
public interface GrantedScopes {
  /** Returns whether the caller holds this scope. */
  boolean contains(String scope);
}
