package dev.tenon.jetty;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tenon.internal.support.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A request that reads its body without blocking, and replays it to the next handler.
 *
 * <p>One thread at a time reads: the first, then whichever Jetty calls back. The chunk that ends
 * the body is kept as it is, so a body that comes in one piece is never copied and needs no budget.
 *
 * <p>Only that reader may answer the request, since Jetty refuses to while a demand is pending. So
 * a time limit ends the wait by making the stream's idle time-out expire, which the reader sees.
 */
final class BufferedRequest extends Request.Wrapper {
  private static final int MIN_BYTES_PER_SECOND = 1 << 10;

  private final BodyBuffer buffer;
  private final long timeoutMillis;
  private final long startNanos = System.nanoTime();
  private final AtomicLong received = new AtomicLong();

  // Guarded by this object's monitor.
  private Content.@Nullable Chunk lastChunk;
  private boolean replaying = true;

  /** Null unless the request is waiting for more of its body. */
  private @Nullable HttpStream waitingStream;

  private long usualIdleTimeout;
  private Scheduler.@Nullable Task deadline;

  BufferedRequest(Request request, BodyBuffer buffer, long timeoutMillis) {
    super(request);
    this.buffer = buffer;
    this.timeoutMillis = timeoutMillis;
  }

  /** Reads what has arrived, and either waits for more, refuses, or runs {@code next}. */
  void load(Handler next, Response response, Callback callback) {
    try {
      if (!readAvailable()) {
        startWaiting();
        getWrapped().demand(() -> load(next, response, callback));
        return;
      }

      stopWaiting();
      Request.addCompletionListener(getWrapped(), failure -> release());
      if (!next.handle(this, response, callback)) {
        Response.writeError(this, response, callback, HttpStatus.NOT_FOUND_404);
      }
    } catch (Throwable failure) {
      stopWaiting();
      release();
      if (failure instanceof Refusal refusal) {
        refusal.send(response, callback);
      } else {
        callback.failed(failure);
      }
    }
  }

  /** Returns whether the endpoint can now read all that it would. */
  private boolean readAvailable() throws Refusal {
    for (Content.Chunk chunk = getWrapped().read(); chunk != null; chunk = getWrapped().read()) {
      if (Content.Chunk.isFailure(chunk)) {
        throw chunk.getFailure() instanceof TimeoutException
            ? new Refusal(HttpStatus.REQUEST_TIMEOUT_408, "The body did not arrive in time.")
            : new Refusal(HttpStatus.BAD_REQUEST_400, "The body is malformed or was cut short.");
      }

      long total = received.addAndGet(chunk.remaining());
      if (chunk.isLast() || total == getLength() || total > buffer.limit) {
        keepLast(chunk);
        return true;
      }
      store(chunk);
      if (millisLeft() < 0) {
        throw new Refusal(HttpStatus.REQUEST_TIMEOUT_408, "The body did not arrive in time.");
      }
    }
    return false;
  }

  private synchronized void keepLast(Content.Chunk chunk) {
    lastChunk = chunk;
  }

  private void store(Content.Chunk chunk) throws Refusal {
    try {
      if (buffer.write(chunk.getByteBuffer())) {
        return;
      }
    } catch (IOException e) {
      Log.JETTY.warn("A request body could not be written to a temporary file.", e);
    } finally {
      chunk.release();
    }
    throw new Refusal(
        HttpStatus.SERVICE_UNAVAILABLE_503,
        "The server is receiving too many bodies. Try again later.");
  }

  private long millisLeft() {
    return timeoutMillis
        + SECONDS.toMillis(received.get()) / MIN_BYTES_PER_SECOND
        - NANOSECONDS.toMillis(System.nanoTime() - startNanos);
  }

  private synchronized void startWaiting() {
    if (waitingStream == null) {
      addHttpStreamWrapper(stream -> waitingStream = stream);
      HttpStream stream = requireNonNull(waitingStream);
      usualIdleTimeout = stream.getIdleTimeout();
      stream.setIdleTimeout(timeoutMillis);
      checkDeadline();
    }
  }

  // Bytes that are only framing keep the connection from being idle, yet never wake the reader.
  private synchronized void checkDeadline() {
    if (waitingStream == null) {
      return;
    }
    long left = millisLeft();
    if (left < 0) {
      waitingStream.setIdleTimeout(1);
    } else {
      deadline =
          getComponents().getScheduler().schedule(this::checkDeadline, left + 1, MILLISECONDS);
    }
  }

  private synchronized void stopWaiting() {
    if (waitingStream != null) {
      waitingStream.setIdleTimeout(usualIdleTimeout);
      waitingStream = null;
    }
    if (deadline != null) {
      deadline.cancel();
    }
  }

  @Override
  public Content.@Nullable Chunk read() {
    Content.Chunk replayed = replay();
    return replayed != null ? replayed : super.read();
  }

  private synchronized Content.@Nullable Chunk replay() {
    if (!replaying) {
      return null;
    }
    try {
      ByteBuffer bytes = buffer.read();
      if (bytes != null) {
        return Content.Chunk.from(bytes, false);
      }
    } catch (IOException e) {
      return Content.Chunk.from(e);
    }

    Content.Chunk last = lastChunk;
    lastChunk = null;
    replaying = false;
    return last;
  }

  private synchronized boolean isReplaying() {
    return replaying;
  }

  @Override
  public void demand(Runnable onAvailable) {
    if (isReplaying()) {
      getContext().execute(onAvailable);
    } else {
      super.demand(onAvailable);
    }
  }

  @Override
  public boolean consumeAvailable() {
    release();
    return super.consumeAvailable();
  }

  private synchronized void release() {
    replaying = false;
    buffer.release();
    if (lastChunk != null) {
      lastChunk.release();
      lastChunk = null;
    }
  }

  private static final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;

    Refusal(int status, String detail) {
      super(detail, null, false, false);
      this.status = status;
    }

    void send(Response response, Callback callback) {
      response.setStatus(status);
      response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
      if (status == HttpStatus.SERVICE_UNAVAILABLE_503) {
        response.getHeaders().put(HttpHeader.RETRY_AFTER, "5");
      }
      JsonErrorHandler.write(String.valueOf(getMessage()), status, response, callback);
    }
  }
}
