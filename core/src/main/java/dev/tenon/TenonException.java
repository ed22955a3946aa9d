package dev.tenon;

import org.jspecify.annotations.Nullable;

/** The parent of the exceptions that Tenon raises itself. */
public abstract class TenonException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TenonException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
