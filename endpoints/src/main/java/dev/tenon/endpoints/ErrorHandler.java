package dev.tenon.endpoints;

import org.jspecify.annotations.Nullable;

/**
 * Turns an exception into a response. The scope has failed by then, whatever the handler answers.
 *
 * @param <E> the exception
 */
@FunctionalInterface
public interface ErrorHandler<E extends Throwable> {
  /**
   * Returns the body: a {@code String}, a {@code byte[]}, anything to write as JSON, or null for
   * none. The response starts with the status and headers of an {@link HttpException}, else with
   * 500.
   */
  @Nullable Object handle(E exception, Response response) throws Exception;
}
