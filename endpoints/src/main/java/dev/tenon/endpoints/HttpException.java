package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import java.util.Map;

/**
 * Ends a request with a status and the body {@code {"detail": ...}}. A handler, a dependency or an
 * {@code onComplete} hook may throw it. The scope fails, whatever the status.
 */
public class HttpException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final transient Object detail;
  private final transient Map<String, String> headers;

  /** Creates an exception without headers, as {@link #HttpException(int, Object, Map)} does. */
  public HttpException(int status, Object detail) {
    this(status, detail, Map.of());
  }

  /**
   * Creates an exception. The client sees {@code detail}, which is text or anything else that can
   * be written as JSON.
   *
   * @throws IllegalArgumentException unless the status is from 300 to 599
   */
  public HttpException(int status, Object detail, Map<String, String> headers) {
    super(status + " " + requireNonNull(detail, "detail"));
    if (status < 300 || status > 599) {
      throw new IllegalArgumentException(
          "An HttpException's status is from 300 to 599, not " + status + ".");
    }
    this.status = status;
    this.detail = detail;
    this.headers = Map.copyOf(requireNonNull(headers, "headers"));
  }

  /** Returns the status. */
  public final int status() {
    return status;
  }

  /** Returns what the client sees under {@code detail}. */
  public final Object detail() {
    return detail;
  }

  /** Returns the headers to send. */
  public final Map<String, String> headers() {
    return headers;
  }
}
