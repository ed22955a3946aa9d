package dev.tenon;

import org.jspecify.annotations.Nullable;

/**
 * A teardown step threw the checked exception that is the cause, a scope could not complete because
 * it had failed with that cause, or a scope was closed without an outcome.
 */
public final class TeardownException extends TenonException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with this cause, or with none. */
  public TeardownException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
