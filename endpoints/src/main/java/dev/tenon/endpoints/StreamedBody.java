package dev.tenon.endpoints;

import java.io.OutputStream;

/**
 * A handler's result that writes its own bytes, after the scope's completion and before its close.
 */
@FunctionalInterface
public interface StreamedBody {
  /** Writes the body. If it throws after the headers have left, the response is aborted. */
  void writeTo(OutputStream out) throws Exception;
}
