package dev.tenon.endpoints;

/**
 * The status and headers of the response to come, injectable into a handler and its dependencies.
 * Headers and cookies beyond 7,000 bytes in all are refused with a 400. Each method returns this
 * object. Not for users to implement.
 *
 * <p>An {@code onComplete} hook or an {@code afterCommit} action may still use it. If the request
 * fails, what was set before the failure is dropped; the headers and cookies that hooks set after
 * it go out with the error, which keeps its own status.
 *
 * <p>Each method throws {@link IllegalStateException} once the headers have left, as in a streamed
 * body or an {@code onClose} hook. So does setting {@code Content-Type} in a hook, since the body
 * is written by then, and a status of 400 or above in a hook that sees no failure.
 *
 * <p>If the handler flushes the servlet response itself, what is set here is logged as an error and
 * not sent. On a WebSocket it affects the handshake alone.
 */
public interface Response {
  /**
   * Sets the status.
   *
   * @throws IllegalArgumentException unless it is from 200 to 599
   */
  Response status(int status);

  /**
   * Adds a header. {@code Content-Type} replaces the one that the result would get.
   *
   * @throws IllegalArgumentException if the name is not a token
   * @throws HttpException with status 400 if the value holds a line break or another character that
   *     a header cannot carry
   */
  Response header(String name, String value);

  /**
   * Sets a header, in place of those of that name, in any letter case, that were added here or by a
   * filter.
   *
   * @throws IllegalArgumentException if the name is not a token
   * @throws HttpException with status 400 if the value holds a character that a header cannot carry
   */
  Response setHeader(String name, String value);

  /**
   * Adds a cookie.
   *
   * @throws HttpException with status 400 if its value holds a character that a cookie cannot carry
   */
  Response cookie(jakarta.servlet.http.Cookie cookie);
}
