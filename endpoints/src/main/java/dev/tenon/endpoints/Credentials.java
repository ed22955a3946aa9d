package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A name and a password as a client sent them.
 *
 * @param username the name
 * @param password the password
 * @param scopes the scopes asked for in a password form; empty for basic authentication
 */
public record Credentials(String username, String password, Set<String> scopes) {
  /** Keeps an unmodifiable copy of the scopes. */
  public Credentials {
    requireNonNull(username, "username");
    requireNonNull(password, "password");
    // Not Set.copyOf, which takes quadratic time for names with equal hash codes.
    scopes = Collections.unmodifiableSet(new LinkedHashSet<>(List.copyOf(scopes)));
  }

  /** Returns a description without the password. */
  @Override
  public String toString() {
    return "Credentials[username=" + username + "]";
  }
}
