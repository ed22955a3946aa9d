package dev.tenon.endpoints.internal.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.Scope;
import dev.tenon.TenonException;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ends a request with a result or an error. */
public final class ResponseSender {
  record ErrorResponse(int status, BufferedResponse pending, ResponseBody payload) {}

  private final ErrorHandlers handlers;

  public ResponseSender(ErrorHandlers handlers) {
    this.handlers = handlers;
  }

  /**
   * Serializes, then completes the scope, then writes: a result that cannot be written commits
   * nothing.
   */
  public void sendResult(
      RouteDefinition endpoint,
      @Nullable Object returned,
      BufferedResponse pending,
      HttpServletRequest request,
      HttpServletResponse response)
      throws Exception {
    Object result = unwrapOptional(returned);
    boolean live =
        result instanceof Flow.Publisher<?>
            || (result instanceof Stream<?>
                && endpoint.sendsEvents()
                && request.isAsyncSupported());
    // Before the try: a live stream that was taken over is closed with the scope.
    ResponseBody liveBody =
        live && !response.isCommitted() ? live(requireNonNull(result), endpoint, request) : null;
    try (AutoCloseable source = liveBody != null ? null : open(result)) {
      if (response.isCommitted()) {
        sendHeadersOfOwnResponse(pending, request, response);
        return;
      }
      int status =
          pending.statusOr(response.getStatus() != 200 ? response.getStatus() : endpoint.status());
      pending.status(status);
      String type = pending.valueOf("Content-Type");
      ResponseBody payload = liveBody;
      if (source instanceof DownloadSender download) {
        payload = download.prepare(status, pending, request);
      } else if (endpoint.isVoid()) {
        payload = ResponseBody.NONE;
      } else if (payload == null && endpoint.sendsEvents() && result instanceof Stream<?> events) {
        payload = ResponseBody.events(events, endpoint.writer(), ScopeFilter.scopeOf(request));
      } else if (payload == null) {
        payload =
            ResponseBody.of(
                result,
                endpoint.writer(),
                type != null ? type : response.getContentType(),
                pending);
      }
      response.setStatus(pending.statusOr(status));
      Scope scope = ScopeFilter.scopeOf(request);
      pending.sendAround(scope, () -> ScopeFilter.complete(request), response);
      if (payload.length() >= 0) {
        // Only a streamed body can change an entity while it is sent.
        ((ScopeDetails) scope).assumeUnchanged();
      }
      InterceptedExchange.beforeHeaders(request, response);
      payload.send(request, response);
    }
  }

  /**
   * The application has answered through the servlet response itself. The filter may still be
   * holding that back, as it does a redirect, and then the headers can be added behind it.
   */
  private static void sendHeadersOfOwnResponse(
      BufferedResponse pending, HttpServletRequest request, HttpServletResponse response) {
    HttpServletResponse held = response;
    while (held.isCommitted() && held instanceof HttpServletResponseWrapper wrapper) {
      held = (HttpServletResponse) wrapper.getResponse();
    }
    if (held.isCommitted() || request.isAsyncStarted()) {
      pending.markBypassed();
    } else {
      pending.sendAround(ScopeFilter.scopeOf(request), () -> ScopeFilter.complete(request), held);
    }
  }

  private static @Nullable AutoCloseable open(@Nullable Object result)
      throws IOException, NoSuchAlgorithmException {
    return result instanceof Download download ? new DownloadSender(download) : streamOf(result);
  }

  /** The content of an {@code Optional}, whose absence is a 404; or any other result as it is. */
  public static @Nullable Object unwrapOptional(@Nullable Object returned) {
    return returned instanceof Optional<?> optional
        ? optional.orElseThrow(() -> new HttpException(404, "Not Found"))
        : returned;
  }

  private static ResponseBody live(
      Object result, RouteDefinition endpoint, HttpServletRequest request) throws Exception {
    try {
      return ResponseBody.live(result, endpoint.sendsEvents(), endpoint.writer(), request);
    } catch (RuntimeException refusal) {
      try (AutoCloseable ignoredAttributes = streamOf(result)) {
        throw refusal;
      }
    }
  }

  /** The result as something to close after the response, if it is a stream. */
  public static @Nullable AutoCloseable streamOf(@Nullable Object result) {
    return result instanceof Stream<?> || result instanceof InputStream
        ? (AutoCloseable) result
        : null;
  }

  /**
   * Fails the scope and answers with an error; or, where the headers have left, throws so that the
   * response is aborted.
   */
  public void sendError(
      Throwable thrown,
      @Nullable RouteDefinition endpoint,
      Scope scope,
      HttpServletRequest request,
      HttpServletResponse response)
      throws ServletException, IOException {
    BufferedResponse fromHooks = responseOf(scope);
    if (response.isCommitted()) {
      fromHooks.markBypassed();
    } else {
      fromHooks.prepareForError(response);
    }
    Throwable failure = failScope(thrown, scope);
    fromHooks.markSent();
    ((FilteredRequest) request.getAttribute(FilteredRequest.ATTRIBUTE)).reportFailure(failure);
    if (response.isCommitted()) {
      if (failure instanceof HttpException
          && response.getStatus() >= 400
          && failure.getCause() != null) {
        // Tomcat has sent an error of its own for the read that failed.
        return;
      }
      if (failure instanceof IOException || failure instanceof UncheckedIOException) {
        throw failure instanceof UncheckedIOException io ? io.getCause() : (IOException) failure;
      }
      throw new ServletException(failure);
    }
    ErrorResponse answer = answer(failure, endpoint, scope);
    ServletHeaders.restore(ServletHeaders.of(response), response);
    response.setStatus(answer.status);
    try {
      fromHooks.sendHeaders(response);
      answer.pending.sendHeaders(response);
      InterceptedExchange.beforeHeaders(request, response);
      answer.payload.send(request, response);
    } catch (IOException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new ServletException(e);
    }
  }

  private static BufferedResponse responseOf(Scope scope) {
    try {
      return scope.get(BufferedResponse.class);
    } catch (TenonException closed) {
      // Shutdown has closed the scope, so no hook is left to run.
      return new BufferedResponse();
    }
  }

  /**
   * Fails the scope of a WebSocket's message, and returns the reply; or null, after logging it, if
   * the failure is the server's.
   */
  public @Nullable String failMessage(Throwable thrown, RouteDefinition endpoint, Scope scope)
      throws Exception {
    ErrorResponse answer = answer(failScope(thrown, scope), endpoint, scope);
    if (answer.status >= 500) {
      return null;
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    answer.payload.body().writeTo(body);
    return body.size() > 0 ? body.toString(UTF_8) : "{\"detail\":\"Error " + answer.status + "\"}";
  }

  /** Returns the failure to report, which a hook may have replaced. */
  private static Throwable failScope(Throwable thrown, Scope scope) {
    Throwable failure = unwrap(thrown);
    try {
      scope.fail(failure);
      return failure;
    } catch (RuntimeException | Error replaced) {
      return unwrap(replaced);
    }
  }

  ErrorResponse answer(HttpException failure) {
    return answer(failure, handlers.of(failure), null, /* mayRetry= */ true);
  }

  private ErrorResponse answer(Throwable failure, @Nullable RouteDefinition endpoint, Scope scope) {
    Throwable handled = handlers.handledCause(failure);
    if (handlers.of(handled).equals(handlers.standard)
        && !(handled instanceof HttpException)
        && handlers.formatsAllErrors()) {
      return internalError(handled, endpoint);
    }
    ErrorResponse answer = answer(handled, handlers.of(handled), endpoint, /* mayRetry= */ true);
    if (answer.status >= 400 || !scope.completionFailed()) {
      return answer;
    }
    return internalError(
        new IllegalStateException(
            "A failed commit cannot be answered with status " + answer.status + ".", failure),
        endpoint);
  }

  /** Logs a failure, and answers with a 500 in the format of any other error. */
  private ErrorResponse internalError(Throwable failure, @Nullable RouteDefinition endpoint) {
    Log.ENDPOINTS.error((endpoint == null ? "A request" : endpoint) + " failed.", failure);
    ErrorResponse answer = answer(new HttpException(500, "Internal Server Error"));
    return new ErrorResponse(
        answer.status < 400 ? 500 : answer.status, answer.pending, answer.payload);
  }

  private ErrorResponse answer(
      Throwable failure,
      ErrorHandlers.Entry handler,
      @Nullable RouteDefinition endpoint,
      boolean mayRetry) {
    BufferedResponse pending = new BufferedResponse();
    try {
      if (failure instanceof HttpException http) {
        pending.status(http.status());
        http.headers().forEach(pending::header);
      }
      Object body = handler.function().handle(failure, pending);
      ResponseBody payload =
          body == null
              ? ResponseBody.NONE
              : ResponseBody.of(body, handler.writer(), pending.valueOf("Content-Type"), pending);
      ErrorResponse answer = new ErrorResponse(pending.statusOr(500), pending, payload);
      if (answer.status >= 500 && !(failure instanceof HttpException)) {
        Log.ENDPOINTS.error((endpoint == null ? "A request" : endpoint) + " failed.", failure);
      }
      return answer;
    } catch (Exception second) {
      Throwable next =
          mayRetry && second instanceof HttpException
              ? second
              : new IllegalStateException("An error could not be answered.", second);
      if (next != failure && second != failure) {
        next.addSuppressed(failure);
      }
      return answer(next, handlers.standard, endpoint, /* mayRetry= */ false);
    }
  }

  /** What the application's own code threw. */
  private static Throwable unwrap(Throwable thrown) {
    boolean wrapper =
        thrown instanceof TenonException
            || thrown instanceof CompletionException
            || thrown instanceof ExecutionException
            // Guice's Injector and providers wrap a guard's refusal.
            || (thrown.getCause() instanceof HttpException
                && thrown.getClass().getName().equals("com.google.inject.ProvisionException"));
    return wrapper && thrown.getCause() != null ? unwrap(thrown.getCause()) : thrown;
  }
}
