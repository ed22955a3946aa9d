package dev.tenon.endpoints.internal.values;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.request.Incoming;
import org.jspecify.annotations.Nullable;

/** How one injection point is filled from a request. */
public sealed interface RequestValue permits TextValue, BodyValue, Secret, PasswordGrant {
  /**
   * Reads the value. It is of no use if this call added to {@code problems}.
   *
   * @throws HttpException if the request is refused outright
   */
  @Nullable Object read(Incoming request, Problems problems);

  /** Whether the value is, or is in, the request's body. */
  boolean isInBody();

  /**
   * Whether reading it touches no body, and runs no converter or validator of the application's.
   */
  default boolean isInert() {
    return !isInBody();
  }
}
