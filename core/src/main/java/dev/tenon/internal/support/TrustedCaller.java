package dev.tenon.internal.support;

/** A scope input that marks a test's own scope, which gets any service without its guards. */
public enum TrustedCaller {
  TEST
}
