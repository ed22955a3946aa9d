package dev.tenon.internal.registration;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Holds what {@code build()} has to report: each error refuses the container, and each warning is
 * logged.
 */
public final class BuildMessages {
  public final Set<String> errors = new LinkedHashSet<>();
  public final Set<String> warnings = new LinkedHashSet<>();

  public void addAll(BuildMessages other) {
    errors.addAll(other.errors);
    warnings.addAll(other.warnings);
  }
}
