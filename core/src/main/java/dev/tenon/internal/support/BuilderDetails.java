package dev.tenon.internal.support;

import dev.tenon.Key;

/** What a builder offers Tenon's test extension, beyond the public API. */
public interface BuilderDetails {
  /** Has {@code build()} create no singleton. */
  void clearEager();

  /** Overrides a service, and its decorators too, with an object that is never closed. */
  void replaceWithDecorators(Key<?> key, Object value);
}
