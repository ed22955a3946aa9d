package dev.tenon.internal.link;

/**
 * Says how an injection point asks for a key.
 *
 * @param isRequired whether the point cannot do without it, so that {@code autoRegister} may
 *     register it
 */
record LookupMode(boolean isFresh, boolean isDeferred, boolean isRequired) {
  static final LookupMode DIRECT =
      new LookupMode(/* isFresh= */ false, /* isDeferred= */ false, /* isRequired= */ true);

  LookupMode fresh() {
    return new LookupMode(/* isFresh= */ true, isDeferred, isRequired);
  }

  LookupMode deferred() {
    return new LookupMode(isFresh, /* isDeferred= */ true, isRequired);
  }

  LookupMode optional() {
    return new LookupMode(isFresh, isDeferred, /* isRequired= */ false);
  }
}
