package dev.tenon.servlet.internal.response;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the response of an error page after a failed commit: no call can give it a successful
 * status.
 */
public final class FailureResponse extends HttpServletResponseWrapper {
  private final int failureStatus;

  public FailureResponse(HttpServletResponse response, int failureStatus) {
    super(response);
    this.failureStatus = failureStatus;
  }

  private int failing(int status) {
    return status >= SC_BAD_REQUEST ? status : failureStatus;
  }

  @Override
  public void setStatus(int status) {
    super.setStatus(failing(status));
  }

  @Override
  public void reset() {
    super.reset();
    super.setStatus(failureStatus);
  }

  @Override
  public void sendError(int status) throws IOException {
    super.sendError(failing(status));
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    super.sendError(failing(status), message);
  }

  /** A client that followed the redirect would end at a success, so it gets the failure alone. */
  @Override
  public void sendRedirect(String location) throws IOException {
    resetBuffer();
    super.setStatus(failureStatus);
  }

  // Servlet 6.1 adds these three, and its wrapper would pass them straight to the server.
  public void sendRedirect(String location, int status) throws IOException {
    sendRedirect(location);
  }

  public void sendRedirect(String location, boolean clearBuffer) throws IOException {
    sendRedirect(location);
  }

  public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
    sendRedirect(location);
  }
}
