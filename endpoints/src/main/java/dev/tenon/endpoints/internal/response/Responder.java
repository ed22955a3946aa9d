package dev.tenon.endpoints.internal.response;

import dev.tenon.Scope;
import dev.tenon.TenonException;
import dev.tenon.endpoints.ErrorHandler;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.routes.Endpoint;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Ends a request with a result or an error. */
public final class Responder {
  private static final System.Logger LOG = System.getLogger("dev.tenon.endpoints");
  private static final ErrorHandler<Throwable> STANDARD =
      (failure, response) ->
          Map.of(
              "detail",
              failure instanceof HttpException http ? http.detail() : "Internal Server Error");

  private record Answer(int status, Draft draft, Payload payload) {}

  /** Marks what an {@code onComplete} hook threw, which no handler may turn into success. */
  private static final class FailedCommit extends Exception {
    private static final long serialVersionUID = 1L;

    FailedCommit(Throwable cause) {
      super(cause);
    }
  }

  private final JsonMapper mapper;
  private final Map<Class<?>, ErrorHandler<Throwable>> handlers;

  public Responder(JsonMapper mapper, Map<Class<?>, ErrorHandler<Throwable>> handlers) {
    this.mapper = mapper;
    this.handlers = handlers;
  }

  /**
   * Serializes, then completes the scope, then writes: a result that cannot be written commits
   * nothing.
   */
  public void succeed(
      Endpoint endpoint,
      @Nullable Object returned,
      Draft draft,
      HttpServletRequest request,
      HttpServletResponse response)
      throws Exception {
    Object result =
        returned instanceof Optional<?> optional
            ? optional.orElseThrow(() -> new HttpException(404, "Not Found"))
            : returned;
    try (AutoCloseable source = streamOf(result)) {
      Payload payload =
          endpoint.isVoid() ? Payload.NONE : Payload.of(result, endpoint.sendsEvents(), mapper);
      response.setStatus(draft.statusOr(endpoint.status()));
      try {
        ScopeFilter.complete(request);
      } catch (RuntimeException fromHook) {
        throw new FailedCommit(fromHook);
      }
      try {
        payload.send(draft, request, response);
      } catch (Exception failure) {
        if (!response.isCommitted()) {
          response.reset();
        }
        throw failure;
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
  public void fail(
      Throwable thrown,
      @Nullable Endpoint endpoint,
      Scope scope,
      HttpServletRequest request,
      HttpServletResponse response)
      throws ServletException, IOException {
    Throwable failure = unwrap(thrown);
    boolean fromHook = thrown instanceof FailedCommit;
    try {
      scope.fail(failure);
    } catch (RuntimeException | Error replaced) {
      failure = unwrap(replaced);
      fromHook = true;
    }
    if (response.isCommitted()) {
      if (failure instanceof IOException || failure instanceof UncheckedIOException) {
        throw failure instanceof UncheckedIOException io ? io.getCause() : (IOException) failure;
      }
      throw new ServletException(failure);
    }
    Answer answer = answer(failure, handlerOf(failure), endpoint, true);
    if (fromHook && answer.status < 400) {
      answer = answer(failure, STANDARD, endpoint, true);
    }
    response.resetBuffer();
    response.setStatus(answer.status);
    try {
      answer.payload.send(answer.draft, request, response);
    } catch (IOException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new ServletException(e);
    }
  }

  private Answer answer(
      Throwable failure,
      ErrorHandler<Throwable> handler,
      @Nullable Endpoint endpoint,
      boolean mayRetry) {
    Draft draft = new Draft();
    try {
      if (failure instanceof HttpException http) {
        draft.status(http.status());
        http.headers().forEach(draft::header);
      }
      Object body = handler.handle(failure, draft);
      Answer answer =
          new Answer(
              draft.statusOr(500),
              draft,
              body == null ? Payload.NONE : Payload.of(body, false, mapper));
      if (answer.status >= 500 && !(failure instanceof HttpException)) {
        LOG.log(
            System.Logger.Level.ERROR,
            (endpoint == null ? "A request" : endpoint) + " failed.",
            failure);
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
      return answer(next, STANDARD, endpoint, false);
    }
  }

  /**
   * The handler of the nearest superclass. One for all exceptions does not swallow the deliberate
   * HTTP ones.
   */
  private ErrorHandler<Throwable> handlerOf(Throwable failure) {
    for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
      if (handlers.containsKey(type) || type == HttpException.class) {
        return handlers.getOrDefault(type, STANDARD);
      }
    }
    return STANDARD;
  }

  /** What the application's own code threw. */
  private static Throwable unwrap(Throwable thrown) {
    boolean wrapper =
        thrown instanceof FailedCommit
            || thrown instanceof TenonException
            || thrown instanceof CompletionException
            || thrown instanceof ExecutionException;
    return wrapper && thrown.getCause() != null ? unwrap(thrown.getCause()) : thrown;
  }
}
