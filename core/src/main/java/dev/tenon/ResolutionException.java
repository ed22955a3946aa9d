package dev.tenon;

import org.jspecify.annotations.Nullable;

/** A service could not be resolved. A checked exception from user code is its cause. */
public final class ResolutionException extends TenonException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with no cause. */
  public ResolutionException(String message) {
    super(message, null);
  }

  /** Creates an exception with this cause. */
  public ResolutionException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
