package dev.tenon.internal.support;

import dev.tenon.Container;
import dev.tenon.Key;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Lets the filter and the server give their errors the format of the endpoints, which register one.
 */
public interface ErrorRenderer {
  /** An error as it is sent. */
  @SuppressWarnings("ArrayRecordComponent") // Written once, and never compared.
  record Rendered(int status, List<Map.Entry<String, String>> headers, byte[] body) {}

  Rendered render(int status, String detail);

  /** Answers a servlet request, if the exception stands for a response. Returns whether it did. */
  boolean answer(RuntimeException thrown, Object request, Object response) throws IOException;

  static Optional<ErrorRenderer> of(Container container) {
    return container
        .graph()
        .find(Key.of(ErrorRenderer.class))
        .map(found -> container.get(ErrorRenderer.class));
  }
}
