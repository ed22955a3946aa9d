package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How one injection point is filled from a request. */
public sealed interface RequestValue
    permits TextValue, BodyValue, JsonFieldValue, CredentialValue, PasswordGrantValue {
  /**
   * Reads the value. It is of no use if this call added to {@code problems}.
   *
   * @throws HttpException if the request is refused outright
   */
  @Nullable Object read(RouteRequest request, ProblemCollector problems);

  /** The texts that the client sent for this value, before conversion. Call it after a read. */
  default List<String> sentTexts(RouteRequest request) {
    return List.of();
  }

  /** Whether the value is, or is in, the request's body. */
  boolean isInBody();

  /** Whether the value is in a form. */
  default boolean isInForm() {
    return isInBody() && !(this instanceof BodyValue);
  }

  /**
   * Whether reading it touches no body, and runs no converter or validator of the application's.
   */
  default boolean isSideEffectFree() {
    return !isInBody();
  }
}
