package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * A response that cannot become whole before {@link #release}. It streams as usual, and holds back
 * only what would end it: a redirect, a close, the end of a body of declared length, and the flush
 * of a response without a body.
 */
final class HeldResponse extends HttpServletResponseWrapper {
  private static final String LENGTH = "Content-Length";

  private record Redirect(String location, int status, boolean byServer) {}

  final Exchange exchange;
  private final boolean head;
  private final Framing framing;
  private @Nullable HeldStream stream;
  private @Nullable HeldWriter writer;
  private @Nullable Redirect redirect;
  private long length = -1;
  private long written;

  /**
   * Whether the server knows the length. One that it is told late, or zero, would end the response.
   */
  private boolean lengthSent;

  /** The real status while a 500 stands in for it, else zero. */
  private volatile int displacedStatus;

  /** What a write threw because the client had gone. */
  volatile @Nullable IOException lost;

  private boolean ended;
  private boolean sentError;
  private boolean cutShort;

  /** Set when nothing is left to protect, and everything passes. */
  private boolean open;

  HeldResponse(HttpServletResponse response, HttpServletRequest request, Exchange exchange) {
    super(response);
    this.head = request.getMethod().equals("HEAD");
    this.framing = new Framing(request, response);
    this.exchange = exchange;
  }

  /**
   * Counts {@code count} bytes, and returns how many may go out now; -1 if they are to be dropped.
   */
  long admit(long count) throws IOException {
    if (exchange.isLate()) {
      throw new IOException("The request has timed out or ended.");
    }
    exchange.checkMapped();
    if (open) {
      return count;
    }
    if (ended) {
      return -1;
    }
    long before = written;
    written += count;
    if (hasNoBody()) {
      return -1;
    }
    if (lengthSent) {
      return Math.max(0, Math.min(count, length - 1 - before));
    }
    framing.keepAbortVisible();
    return count;
  }

  /**
   * The failure of a body that is not as long as declared, which the server would refuse after the
   * commit; or null.
   */
  @Nullable Throwable lengthMismatch() {
    boolean wrong =
        !open && lengthSent && written > 0 && written != length && redirect == null && !hasNoBody();
    return wrong
        ? new IllegalStateException(
            "The response declares " + length + " bytes, but " + written + " were written.")
        : null;
  }

  /** Whether the size of what is written matters, beyond there being any. */
  boolean countsBytes() {
    return lengthSent || head;
  }

  boolean mayFlush() {
    boolean allowed = !exchange.isLate() && (open || !(isWhole() || hasNoBody() || length == 0));
    if (allowed && !open && !lengthSent) {
      framing.keepAbortVisible();
    }
    return allowed;
  }

  private boolean isWhole() {
    return ended || (lengthSent && written >= length);
  }

  /**
   * Once only the held-back end is missing, unwrapping stops short of the server's own object. A
   * server may shut that object after a forward, and the end could then never be sent.
   */
  @Override
  public ServletResponse getResponse() {
    ServletResponse server = super.getResponse();
    if (open || !isWhole()) {
      return server;
    }
    return (ServletResponse)
        Proxy.newProxyInstance(
            HeldResponse.class.getClassLoader(),
            new Class<?>[] {HttpServletResponse.class},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(server, arguments);
              } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
              }
            });
  }

  private boolean hasNoBody() {
    int status = super.getStatus();
    return head
        || status == SC_NO_CONTENT
        || status == SC_RESET_CONTENT
        || status == SC_NOT_MODIFIED;
  }

  void end() {
    ended |= !exchange.isLate();
  }

  boolean sentError() {
    return sentError;
  }

  boolean wasCutShort() {
    return cutShort;
  }

  /** Sends what was held back and, if {@code close}, the whole response. */
  void release(boolean close) {
    open = true;
    if (sentError || super.getStatus() == SC_SWITCHING_PROTOCOLS) {
      return;
    }
    try {
      framing.restore();
      if (exchange.request.blocksConnection()) {
        // A server may hang up on an unread body, and after our close it could no longer say so.
        super.setHeader("Connection", "close");
      }
      if (redirect != null && redirect.byServer && redirectByServer(redirect.location)) {
        return;
      }
      if (redirect != null) {
        super.setStatus(redirect.status);
        super.setHeader("Location", redirect.location);
      }
      long known = length < 0 && head && written > 0 ? written : length;
      if (known >= 0 && !lengthSent && !super.isCommitted()) {
        super.setContentLengthLong(known);
      }
      if (writer != null) {
        writer.release(close);
      } else if (stream != null) {
        stream.release(close);
      } else if (close) {
        super.getOutputStream().close();
      }
    } catch (IOException | IllegalStateException e) {
      // The outcome stands: as ever, a client that left cannot know it.
      WebApp.LOG.log(System.Logger.Level.DEBUG, "The end of a response could not be sent.", e);
    }
  }

  // The work is committed by now, so a location that the server dislikes is left to the client.
  private boolean redirectByServer(String location) throws IOException {
    try {
      super.sendRedirect(location);
      return true;
    } catch (IllegalStateException | IllegalArgumentException disliked) {
      return false;
    }
  }

  void presumeFailure() {
    if (displacedStatus == 0) {
      displacedStatus = super.getStatus();
    }
    if (!sentError) {
      super.setStatus(SC_INTERNAL_SERVER_ERROR);
    }
  }

  boolean isFailurePresumed() {
    return displacedStatus != 0;
  }

  void stopPresuming() {
    if (displacedStatus != 0 && !sentError) {
      super.setStatus(displacedStatus);
    }
    displacedStatus = 0;
  }

  /** Gives the response up to the server's error handling. */
  void abandon() {
    cutShort |= !sentError && super.isCommitted();
    if (!super.isCommitted()) {
      framing.restore();
      super.resetBuffer();
      setLength(-1, false);
    }
    displacedStatus = 0;
    forgetHeld();
    open = !cutShort;
    ended = cutShort;
  }

  /** Drops what would have made the response whole. */
  void forgetHeld() {
    redirect = null;
    ended = false;
    if (stream != null) {
      stream.forget();
    }
    if (writer != null) {
      writer.forget();
    }
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream server = super.getOutputStream();
    if (stream == null || !stream.wraps(server)) {
      stream = new HeldStream(server, this);
    }
    writer = null;
    return stream;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    PrintWriter server = super.getWriter();
    if (writer == null || writer.server != server) {
      writer = new HeldWriter(server, this);
    }
    stream = null;
    return writer.printer;
  }

  @Override
  public void flushBuffer() throws IOException {
    if (mayFlush()) {
      super.flushBuffer();
    }
  }

  @Override
  public boolean isCommitted() {
    return ended || sentError || super.isCommitted();
  }

  @Override
  public void resetBuffer() {
    checkUncommitted();
    super.resetBuffer();
    written = 0;
    forgetHeld();
  }

  @Override
  public void reset() {
    resetBuffer();
    framing.restore();
    super.reset();
    length = -1;
    lengthSent = false;
    stream = null;
    writer = null;
  }

  private void checkUncommitted() {
    if (exchange.isLate() || isCommitted()) {
      throw new IllegalStateException("The response is committed.");
    }
  }

  @Override
  public int getStatus() {
    return redirect != null ? redirect.status : super.getStatus();
  }

  @Override
  public void setStatus(int status) {
    if (!ended && !sentError && !exchange.isLate()) {
      if (status < SC_BAD_REQUEST) {
        exchange.checkMapped();
      }
      super.setStatus(status);
    }
  }

  @Override
  public void sendError(int status) throws IOException {
    beginError();
    super.sendError(status);
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    beginError();
    super.sendError(status, message);
  }

  private void beginError() {
    checkUncommitted();
    abandon();
    sentError = true;
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    if (open) {
      super.sendRedirect(location);
    } else {
      hold(new Redirect(location, SC_FOUND, true), true);
    }
  }

  // Servlet 6.1 adds these three, and its wrapper would pass them straight to the server.

  public void sendRedirect(String location, int status) {
    sendRedirect(location, status, true);
  }

  public void sendRedirect(String location, boolean clearBuffer) {
    sendRedirect(location, SC_FOUND, clearBuffer);
  }

  public void sendRedirect(String location, int status, boolean clearBuffer) {
    hold(new Redirect(location, status, false), clearBuffer);
  }

  private void hold(Redirect held, boolean clearBuffer) {
    requireNonNull(held.location, "location");
    exchange.checkMapped();
    if (clearBuffer) {
      resetBuffer();
    } else {
      checkUncommitted();
    }
    redirect = held;
    ended = true;
  }

  @Override
  public void setContentLength(int bytes) {
    setContentLengthLong(bytes);
  }

  @Override
  public void setContentLengthLong(long bytes) {
    if (isCommitted() || exchange.isLate()) {
      return;
    }
    setLength(bytes, open || (bytes > 0 && written == 0));
  }

  private void setLength(long bytes, boolean send) {
    if (send || lengthSent) {
      super.setContentLengthLong(send ? bytes : -1);
    }
    length = bytes;
    lengthSent = send;
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    if (LENGTH.equalsIgnoreCase(name)) {
      setContentLengthLong(value == null ? -1 : Long.parseLong(value.strip()));
    } else {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    if (LENGTH.equalsIgnoreCase(name)) {
      setHeader(name, value);
    } else {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    setHeader(name, Integer.toString(value));
  }

  @Override
  public void addIntHeader(String name, int value) {
    addHeader(name, Integer.toString(value));
  }

  @Override
  public @Nullable String getHeader(String name) {
    if (redirect != null && "Location".equalsIgnoreCase(name)) {
      return redirect.location;
    }
    return length >= 0 && LENGTH.equalsIgnoreCase(name)
        ? Long.toString(length)
        : super.getHeader(name);
  }
}
