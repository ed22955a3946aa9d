package dev.tenon.endpoints.internal.response;

import dev.tenon.endpoints.ErrorHandler;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.json.JsonMapper;

/** Chooses the handler that answers an exception. */
public final class ErrorHandlers {
  /** The handler for exceptions of {@code type}, with the writer of its declared body. */
  record Entry(Class<?> type, ErrorHandler<Throwable> function, ResultWriter writer) {}

  private static final int MAX_CAUSES = 20;

  /** A handler for one of these says nothing about what went wrong. */
  private static final Set<Class<?>> GENERAL =
      Set.of(Throwable.class, Exception.class, RuntimeException.class, Error.class);

  /**
   * Answers what no handler of the application's does. Any other type is more specific than its.
   */
  final Entry standard;

  private final Map<Class<?>, Entry> byType = new HashMap<>();

  public ErrorHandlers(
      Map<Class<?>, ErrorHandler<Throwable>> handlers,
      Map<Class<?>, Class<?>> bodies,
      JsonMapper mapper) {
    standard =
        new Entry(
            Object.class,
            (failure, response) ->
                Map.of(
                    "detail",
                    failure instanceof HttpException http
                        ? http.detail()
                        : "Internal Server Error"),
            new ResultWriter(mapper, Object.class));
    handlers.forEach(
        (type, handler) ->
            byType.put(
                type,
                new Entry(
                    type,
                    handler,
                    new ResultWriter(mapper, bodies.getOrDefault(type, Object.class)))));
  }

  boolean formatsAllErrors() {
    return byType.containsKey(HttpException.class);
  }

  /**
   * The handler of the nearest superclass. One for all exceptions does not swallow the deliberate
   * HTTP ones.
   */
  Entry of(Throwable failure) {
    for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
      if (byType.containsKey(type) || type == HttpException.class) {
        return byType.getOrDefault(type, standard);
      }
    }
    return standard;
  }

  /**
   * Returns the one among an exception and its causes that has the most specific handler. Of two
   * whose handlers are unrelated, that is the outer.
   */
  Throwable handledCause(Throwable failure) {
    Throwable best = failure;
    Throwable cause = failure.getCause();
    for (int i = 0; i < MAX_CAUSES && cause != null && !(best instanceof HttpException); i++) {
      if (isMoreSpecific(of(cause).type, of(best).type)) {
        best = cause;
      }
      cause = cause.getCause();
    }
    return best;
  }

  private static boolean isMoreSpecific(Class<?> type, Class<?> other) {
    return !type.isAssignableFrom(other)
        && (other.isAssignableFrom(type) || (GENERAL.contains(other) && !GENERAL.contains(type)));
  }
}
