package dev.tenon.servlet.internal.response;

import static jakarta.servlet.http.HttpServletResponse.SC_BAD_REQUEST;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the application's response. While its {@link ResponseCommitBarrier} holds the end, it acts
 * as a committed one.
 */
public final class HeldResponse extends HttpServletResponseWrapper {
  private final ResponseCommitBarrier barrier;
  private @Nullable HeldOutputStream stream;
  private @Nullable HeldWriter writer;

  public HeldResponse(ResponseCommitBarrier barrier) {
    super(barrier.server);
    this.barrier = barrier;
  }

  /** Keeps this response from reporting success from here on. */
  public void pinFailure(int status) {
    setResponse(new FailureResponse((HttpServletResponse) super.getResponse(), status));
  }

  private boolean isEditable() {
    return !barrier.state().isHeld() && !barrier.owner.isLate();
  }

  /** Tomcat puts what mutes an included servlet beneath this wrapper; Jetty puts it above. */
  private boolean isIncluded() {
    return barrier.kind.isIncludeWrapper(super.getResponse())
        || barrier.owner.request().getDispatcherType() == DispatcherType.INCLUDE;
  }

  private void checkEditable() {
    if (!isEditable() || barrier.sentError()) {
      throw new IllegalStateException("The response is committed.");
    }
  }

  /** Stops unwrapping short of an object that, once silenced, could not send the held end. */
  @Override
  public ServletResponse getResponse() {
    ServletResponse next = super.getResponse();
    if (!barrier.kind.suspendsAfterForward() || !barrier.state().isHeld()) {
      return next;
    }
    // The wrappers of includes lie between, and Tomcat must find them again.
    ServletResponse at = next;
    while (!at.equals(barrier.server) && at instanceof ServletResponseWrapper wrapper) {
      if (wrapper.getResponse().equals(barrier.server)) {
        wrapper.setResponse(opaque());
      }
      at = wrapper.getResponse();
    }
    return next.equals(barrier.server) ? opaque() : next;
  }

  private ServletResponse opaque() {
    return (ServletResponse)
        Proxy.newProxyInstance(
            HeldResponse.class.getClassLoader(),
            new Class<?>[] {HttpServletResponse.class},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(barrier.server, arguments);
              } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
              }
            });
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream server = super.getOutputStream();
    if (stream == null || stream.server != server) {
      stream = new HeldOutputStream(server, barrier);
    }
    if (barrier.output == null || !barrier.state().isHeld()) {
      barrier.output = stream;
    }
    return stream;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    if (barrier.output == null && barrier.state().isHeld()) {
      // The server's would add a charset to headers that count as sent.
      return new PrintWriter(Writer.nullWriter());
    }
    PrintWriter server = super.getWriter();
    if (writer == null || writer.server != server) {
      writer = new HeldWriter(server, barrier);
    }
    if (!barrier.state().isHeld()) {
      barrier.output = writer;
    }
    return writer.printer;
  }

  @Override
  public void flushBuffer() throws IOException {
    if (barrier.admitFlush()) {
      barrier.send(super::flushBuffer);
    }
  }

  @Override
  public boolean isCommitted() {
    return barrier.state().isHeld() || super.isCommitted();
  }

  @Override
  public void resetBuffer() {
    checkEditable();
    super.resetBuffer();
    barrier.bodyCleared();
  }

  @Override
  public void reset() {
    checkEditable();
    super.reset();
    if (!isIncluded()) {
      barrier.bodyCleared();
      barrier.output = null;
      writer = null;
    }
  }

  @Override
  public void sendError(int status) throws IOException {
    error(status, () -> super.sendError(status));
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    error(status, () -> super.sendError(status, message));
  }

  private void error(int status, ResponseCommitBarrier.ServerCall call) throws IOException {
    if (isIncluded()) {
      call.run();
      return;
    }
    if (status >= SC_CONTINUE
        && status < SC_OK
        && isCommitted()
        && barrier.kind.ignoresLateHints()) {
      return;
    }
    checkEditable();
    ResponseCommitBarrier.ServerCall noted =
        () -> {
          call.run();
          if (status < SC_CONTINUE) {
            barrier.recordDisconnect(new IOException("The application aborted the response."));
          } else if (status >= SC_OK || (barrier.state() == ResponseState.OPEN && isCommitted())) {
            // Otherwise it was an interim response, such as early hints.
            barrier.errorSent(status);
          }
        };
    // A server does not take an error back, so one that stands for success must wait.
    if (status >= SC_OK
        && mayHold()
        && (status < SC_BAD_REQUEST || !barrier.owner.isFailure(status))) {
      hold(
          status,
          /* clearBuffer= */ true,
          () -> {
            if (!barrier.kind.turnsErrorInto500(status, barrier.owner.request())) {
              noted.run();
            }
          });
    } else {
      noted.run();
    }
  }

  private boolean mayHold() {
    return barrier.state().isCounting() && !super.isCommitted();
  }

  private void hold(int status, boolean clearBuffer, ResponseCommitBarrier.ServerCall call) {
    barrier.owner.checkMapped();
    if (clearBuffer) {
      if (barrier.length() > 0 && !barrier.isHead()) {
        super.setContentLengthLong(-1);
      }
      barrier.clearBody();
    }
    super.setStatus(status);
    barrier.end(call);
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    redirect(location, SC_FOUND, /* clearBuffer= */ true, () -> super.sendRedirect(location));
  }

  // Servlet 6.1 adds these three, and its wrapper would pass them straight to the server.

  public void sendRedirect(String location, int status) throws IOException {
    sendRedirect(location, status, /* clearBuffer= */ true);
  }

  public void sendRedirect(String location, boolean clearBuffer) throws IOException {
    sendRedirect(location, SC_FOUND, clearBuffer);
  }

  public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
    redirect(location, status, clearBuffer, () -> redirect61(location, status, clearBuffer));
  }

  private void redirect61(String location, int status, boolean clearBuffer) throws IOException {
    try {
      HttpServletResponse.class
          .getMethod("sendRedirect", String.class, int.class, boolean.class)
          .invoke(barrier.server, location, status, clearBuffer);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException("The server refused the redirect.", e);
    }
  }

  private void redirect(
      String location, int status, boolean clearBuffer, ResponseCommitBarrier.ServerCall call)
      throws IOException {
    if (isIncluded()) {
      return;
    }
    checkEditable();
    if (isCommitted()) {
      // Jetty would end the body before it refused.
      throw new IllegalStateException("The response is committed.");
    }
    if (super.getResponse() instanceof FailureResponse failure) {
      failure.sendRedirect(location);
      return;
    }
    if (!mayHold()) {
      call.run();
      return;
    }
    requireNonNull(location, "location");
    hold(
        status,
        clearBuffer,
        () -> {
          try {
            call.run();
          } catch (IllegalStateException | IllegalArgumentException disliked) {
            // The work is committed by now, so the location goes to the client as it was given.
          }
        });
    super.setHeader("Location", location);
  }

  @Override
  public void setStatus(int status) {
    // Jetty would let a later dispatch turn the error into a success.
    if (isEditable() && !barrier.sentError()) {
      if (status < SC_BAD_REQUEST) {
        barrier.owner.checkMapped();
      }
      super.setStatus(status);
    }
  }

  private boolean admitsLength(long bytes) {
    return isEditable() && (isIncluded() || barrier.declare(bytes));
  }

  private boolean admits(String name, @Nullable String value) {
    return isLength(name) ? admitsLength(ResponseCommitBarrier.parseLength(value)) : isEditable();
  }

  private static boolean isLength(String name) {
    return ResponseCommitBarrier.LENGTH.equalsIgnoreCase(name);
  }

  @Override
  public void setContentLength(int bytes) {
    if (admitsLength(bytes)) {
      super.setContentLength(bytes);
    }
  }

  @Override
  public void setContentLengthLong(long bytes) {
    if (admitsLength(bytes)) {
      super.setContentLengthLong(bytes);
    }
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    if (admits(name, value)) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    if (value != null && isLength(name)) {
      // A second length would make the server refuse the response after the commit.
      setHeader(name, value);
    } else if (isEditable()) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    if (isLength(name) ? admitsLength(value) : isEditable()) {
      super.setIntHeader(name, value);
    }
  }

  @Override
  public void addIntHeader(String name, int value) {
    if (isLength(name)) {
      setIntHeader(name, value);
    } else if (isEditable()) {
      super.addIntHeader(name, value);
    }
  }

  @Override
  public @Nullable String getHeader(String name) {
    return barrier.state().isHeld() && isLength(name) && barrier.length() >= 0
        ? Long.toString(barrier.length())
        : super.getHeader(name);
  }

  @Override
  public void setDateHeader(String name, long date) {
    if (isEditable()) {
      super.setDateHeader(name, date);
    }
  }

  @Override
  public void addDateHeader(String name, long date) {
    if (isEditable()) {
      super.addDateHeader(name, date);
    }
  }

  @Override
  public void addCookie(Cookie cookie) {
    if (isEditable()) {
      super.addCookie(cookie);
    }
  }

  @Override
  public void setContentType(@Nullable String type) {
    if (isEditable()) {
      super.setContentType(type);
    }
  }

  @Override
  public void setCharacterEncoding(@Nullable String charset) {
    if (isEditable()) {
      super.setCharacterEncoding(charset);
    }
  }

  /** From Servlet 6.1. */
  public void setCharacterEncoding(@Nullable Charset charset) {
    setCharacterEncoding(charset == null ? null : charset.name());
  }

  @Override
  public void setLocale(@Nullable Locale locale) {
    if (isEditable()) {
      super.setLocale(locale);
    }
  }

  @Override
  public void setBufferSize(int size) {
    checkEditable();
    super.setBufferSize(size);
  }

  @Override
  public void setTrailerFields(Supplier<Map<String, String>> supplier) {
    checkEditable();
    super.setTrailerFields(supplier);
  }
}
