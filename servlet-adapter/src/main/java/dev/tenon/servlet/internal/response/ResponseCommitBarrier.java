package dev.tenon.servlet.internal.response;

import static jakarta.servlet.http.HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
import static jakarta.servlet.http.HttpServletResponse.SC_NOT_MODIFIED;
import static jakarta.servlet.http.HttpServletResponse.SC_NO_CONTENT;
import static jakarta.servlet.http.HttpServletResponse.SC_SWITCHING_PROTOCOLS;

import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.internal.server.ServerKind;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a response from becoming complete before the scope has committed.
 *
 * <p>Every call goes to the server at once, except the one that would end the response: a close, a
 * redirect, or the last byte of a declared length. That call is held, and {@link #release} makes it
 * after the commit. If the commit fails, {@link #abandon} drops it, and the server sends an error
 * or aborts the connection. {@link ResponseState} says which calls pass, and {@link ServerKind}
 * where servers differ.
 *
 * <p>Like the response itself, it is used by one thread at a time. Only the state and the
 * disconnect are also read by time-outs and the reaper.
 */
public final class ResponseCommitBarrier {
  static final String LENGTH = "Content-Length";
  private static final long UNREAD = -2;

  /** What becomes of a write. */
  enum WriteAction {
    ALL,
    ALL_BUT_THE_END,
    KEEP,
    DROP
  }

  /** A call on the server's response. */
  interface ServerCall {
    void run() throws IOException;
  }

  /** The stream or the writer, with what it has kept. */
  interface HeldOutput {
    void sendHeld() throws IOException;

    void dropHeld();

    /** Whether the server's writer has met a failure, which it keeps to itself. May flush. */
    default boolean hasFailed() {
      return false;
    }

    default boolean blocks() {
      return true;
    }

    void closeServer() throws IOException;
  }

  final ResponseOwner owner;
  final ServerKind kind;
  final HttpServletResponse server;
  private volatile ResponseState state = ResponseState.OPEN;
  @Nullable HeldOutput output;
  private @Nullable ServerCall heldEnd;
  private long length = UNREAD;
  private long written;

  /** The status of {@code sendError}, or the one for which a 500 stands in; else zero. */
  private int realStatus;

  private volatile @Nullable IOException disconnect;

  private boolean endpointResponse;

  public ResponseCommitBarrier(HttpServletResponse server, ResponseOwner owner, ServerKind kind) {
    this.server = server;
    this.owner = owner;
    this.kind = kind;
  }

  /** See {@link FilteredRequest#markEndpointResponse}. */
  public void markEndpointResponse() {
    endpointResponse = true;
  }

  ResponseState state() {
    return state;
  }

  /** The declared length, or -1. The server is asked, as only it knows which calls took effect. */
  long length() {
    if (length == UNREAD) {
      length = parseLength(server.getHeader(LENGTH));
    }
    return length;
  }

  static long parseLength(@Nullable String value) {
    try {
      return value == null ? -1 : Math.max(-1, Long.parseLong(value.strip()));
    } catch (NumberFormatException noLength) {
      return -1;
    }
  }

  /** Returns whether the server may be told of this length now. */
  boolean declare(long bytes) {
    if (state == ResponseState.STREAMING) {
      // The call has no effect, and a compressing server may have removed the header by now.
      return true;
    }
    length = UNREAD;
    if (state == ResponseState.OPEN && bytes > 0 && written >= bytes && kind.endsAtLateLength()) {
      length = bytes;
      end(() -> server.setContentLengthLong(bytes));
      return false;
    }
    return true;
  }

  boolean isHead() {
    return owner.request().getMethod().equals("HEAD");
  }

  private boolean hasNoBody() {
    return kind.dropsBody(status()) || isHead();
  }

  /** Counts a write, and says what becomes of it. */
  WriteAction admit(long bytes) throws IOException {
    if (owner.isLate()) {
      throw new IOException("The request has timed out or ended.");
    }
    owner.checkMapped();
    ResponseState now = state;
    if (now.isPassThrough()) {
      return WriteAction.ALL;
    }
    if (!now.isCounting()) {
      written += now == ResponseState.COUNTING ? bytes : 0;
      return WriteAction.DROP;
    }
    boolean unsent = now == ResponseState.OPEN && hasNoBody();
    long total = written + bytes;
    boolean last = length() >= 0 && total >= length;
    if (last && total > length && (kind.enforcesLength() || (length > 0 && !unsent))) {
      throw wrongLength(total);
    }
    written = total;
    if (unsent || length == 0) {
      return admitUnsent(last);
    }
    if (last) {
      state = afterLastWrite();
      return bytes == 0 ? WriteAction.DROP : WriteAction.ALL_BUT_THE_END;
    }
    return WriteAction.ALL;
  }

  // The last byte is kept either way. An open response only lets later filters add headers.
  private ResponseState afterLastWrite() {
    return endpointResponse && state == ResponseState.OPEN ? state : state.ended();
  }

  // The headers alone are the whole response, so no write may push them out. Yet the status can
  // change, and a server measures the body of a HEAD, so a buffer's worth is kept.
  private WriteAction admitUnsent(boolean last) {
    if (written <= server.getBufferSize()) {
      state = last ? afterLastWrite() : state;
      return WriteAction.KEEP;
    }
    long counted = written;
    clearBody();
    written = counted;
    state = state.overflowed();
    heldEnd = this::sendHeaders;
    return WriteAction.DROP;
  }

  private void sendHeaders() throws IOException {
    if (length() < 0 && isHead() && status() != SC_NO_CONTENT) {
      server.setContentLengthLong(written);
    }
    server.flushBuffer();
  }

  /** Returns whether a flush may go to the server now. */
  boolean admitFlush() {
    ResponseState now = state;
    if (owner.isLate() || !(now.isCounting() || now.isPassThrough())) {
      return false;
    }
    if (now == ResponseState.OPEN && (hasNoBody() || (length() >= 0 && written >= length))) {
      end(server::flushBuffer);
      return false;
    }
    return true;
  }

  /** Makes a write or a flush that was admitted. */
  void send(ServerCall call) throws IOException {
    boolean forced = beforeSend();
    try {
      call.run();
    } catch (IOException gone) {
      throw recordDisconnect(gone);
    } finally {
      afterSend(forced);
    }
  }

  /** Returns the argument for {@link #afterSend}. */
  boolean beforeSend() throws IOException {
    if (state == ResponseState.STREAMING || state.isPassThrough()) {
      return false;
    }
    boolean forced = length() < 0 && ChunkedEncoding.force(owner.request(), server, kind);
    if (output != null) {
      // Kept under a status that had no body.
      output.sendHeld();
    }
    return forced;
  }

  void afterSend(boolean forced) {
    if (state != ResponseState.OPEN) {
      return;
    }
    if (server.isCommitted()) {
      state = length() >= 0 && written >= length ? state.ended() : state.headersLeft();
    } else if (forced) {
      ChunkedEncoding.undo(server, kind);
    }
  }

  /** Notes that the client has gone. Servers differ on whether they tell the async listeners. */
  public IOException recordDisconnect(IOException gone) {
    // After the release it may only mean that the response is closed.
    if (disconnect == null && !state.isPassThrough()) {
      disconnect = gone;
    }
    return gone;
  }

  public @Nullable IOException disconnect() {
    return disconnect;
  }

  /** Asks the writer, if the headers have left: before that it cannot fail, and asking flushes. */
  public void checkWriter() {
    if (output != null && !state.isPassThrough() && server.isCommitted() && output.hasFailed()) {
      recordDisconnect(
          new IOException("The response's writer failed: the client has probably gone."));
    }
  }

  /** Returns whether the server may be told of a close now. */
  boolean admitClose() {
    if (owner.isLate()) {
      return false;
    }
    state = state.ended();
    return state == ResponseState.RELEASED;
  }

  void end(ServerCall call) {
    heldEnd = call;
    state = state.ended();
  }

  /** Notes that the server has taken an error. */
  void errorSent(int status) {
    dropHeld();
    realStatus = status;
    state = state.errorSent();
  }

  /** An error page begins. It may answer through an injected response as through the server's. */
  public void beginErrorPage() {
    state = state.errorPageBegan();
  }

  /** Empties the server's buffer, and what is kept of it here. */
  void clearBody() {
    server.resetBuffer();
    bodyCleared();
  }

  void bodyCleared() {
    written = 0;
    length = UNREAD;
    dropHeld();
  }

  private void dropHeld() {
    heldEnd = null;
    if (output != null) {
      output.dropHeld();
    }
  }

  /** A forward begins. Jetty has not asked the wrappers whether it may, or told them to reset. */
  public void beginForward() {
    if (state.isHeld()) {
      throw new IllegalStateException("The response is committed, so it cannot be forwarded.");
    }
    if (!server.isCommitted()) {
      bodyCleared();
    }
  }

  /** Whether any of the body has been written since the last reset. */
  public boolean hasBody() {
    return written > 0;
  }

  /** A forward has returned. Other servers close the response through the wrapper themselves. */
  public void endForward() {
    if (kind.suspendsAfterForward()) {
      admitClose();
    }
  }

  /** The status that the client will get. */
  public int status() {
    return realStatus != 0 ? realStatus : server.getStatus();
  }

  /** The failure of a body that is not as long as declared, or null. */
  public @Nullable Throwable lengthMismatch() {
    if (state.isPassThrough()
        || disconnect != null
        || length() < 0
        || written == length
        || hasNoBody()) {
      return null;
    }
    // Written around the wrapper, so there is no count.
    boolean unseen =
        written == 0
            && ((state == ResponseState.OPEN && server.isCommitted())
                || kind.sendsFile(owner.request()));
    return unseen || (length == 0 && !kind.enforcesLength()) ? null : wrongLength(written);
  }

  private IllegalStateException wrongLength(long bytes) {
    return new IllegalStateException(
        "The response declares " + length + " bytes, but " + bytes + " were written.");
  }

  /** Sends what was held back and, if {@code close}, the whole response. */
  public void release(boolean close) {
    state = state.released();
    if (state != ResponseState.RELEASED || server.getStatus() == SC_SWITCHING_PROTOCOLS) {
      return;
    }
    HeldOutput out = output;
    try {
      dropUnsendable();
      if (out != null) {
        out.sendHeld();
      }
      if (heldEnd != null
          && (out == null || out.blocks() || server.isCommitted() || written == 0)) {
        heldEnd.run();
      }
      if (!close || state == ResponseState.ERROR) {
        return;
      }
      if (omitsBodyOfUnknownLength()) {
        // At a close, Jetty would declare the zero bytes that it has seen.
        server.flushBuffer();
      }
      if (out == null) {
        server.getOutputStream().close();
      } else if (out.blocks()) {
        out.closeServer();
      }
    } catch (IOException | IllegalStateException e) {
      // The outcome stands: as ever, a client that left cannot know it.
      Log.SERVLET.debug("The end of a response could not be sent.", e);
    }
  }

  private boolean omitsBodyOfUnknownLength() {
    return endpointResponse
        && written == 0
        && length() < 0
        && (status() == SC_NOT_MODIFIED || (isHead() && server.getContentType() != null));
  }

  // Jetty checks the length even of a body that it does not send, and the work is committed now.
  private void dropUnsendable() {
    if (kind.dropsBody(status()) && length() >= 0 && !server.isCommitted()) {
      if (written > length || (length > 0 && status() == SC_NO_CONTENT)) {
        server.setContentLengthLong(-1);
        clearBody();
      }
    }
  }

  /** Gives the response up to the server's error handling. */
  public void abandon() {
    clearProvisionalFailure();
    discardHeldEnd(state.abandoned(server.isCommitted()));
    if (isAborted()) {
      kind.abort(server);
    }
  }

  /** Takes back the end that is held, after a time-out or an error. */
  public void interrupt() {
    if (state.isHeld()) {
      discardHeldEnd(state.interrupted(server.isCommitted()));
    }
  }

  private void discardHeldEnd(ResponseState next) {
    if (!server.isCommitted()) {
      if (state.isHeld() && server.containsHeader("Location")) {
        server.setHeader("Location", null);
        server.setStatus(SC_INTERNAL_SERVER_ERROR);
      }
      server.setContentLengthLong(-1);
      clearBody();
    }
    dropHeld();
    state = next;
  }

  /** Whether the headers have left. */
  public boolean isSent() {
    return server.isCommitted();
  }

  public boolean isAborted() {
    return state == ResponseState.ABORTED;
  }

  public boolean sentError() {
    return state == ResponseState.ERROR;
  }

  /** Lets a 500 stand in for the status, in case the filter never sees this response again. */
  public void setProvisionalFailure() {
    if (realStatus == 0) {
      realStatus = server.getStatus();
      server.setStatus(SC_INTERNAL_SERVER_ERROR);
    }
  }

  public void clearProvisionalFailure() {
    if (realStatus != 0 && !sentError()) {
      server.setStatus(realStatus);
      realStatus = 0;
    }
  }
}
