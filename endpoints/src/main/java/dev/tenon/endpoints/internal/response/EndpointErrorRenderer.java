package dev.tenon.endpoints.internal.response;

import dev.tenon.endpoints.HttpException;
import dev.tenon.internal.support.ErrorRenderer;
import dev.tenon.internal.support.Log;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Answers the errors of filters and of the server through the application's error handlers. */
public record EndpointErrorRenderer(ResponseSender sender) implements ErrorRenderer {
  @Override
  public Rendered render(int status, String detail) {
    ResponseSender.ErrorResponse answer = sender.answer(new HttpException(status, detail));
    List<Map.Entry<String, String>> headers = new ArrayList<>(answer.pending().headers());
    String type = answer.payload().contentType();
    if (type != null) {
      headers.removeIf(header -> header.getKey().equalsIgnoreCase("Content-Type"));
      headers.add(Map.entry("Content-Type", type));
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try {
      answer.payload().body().writeTo(body);
    } catch (Exception failure) {
      Log.ENDPOINTS.error("An error could not be answered.", failure);
      return new Rendered(status, List.of(), new byte[0]);
    }
    // The request may have been rolled back.
    return new Rendered(
        answer.status() < 400 ? status : answer.status(), headers, body.toByteArray());
  }

  @Override
  public boolean answer(RuntimeException thrown, Object request, Object response)
      throws IOException {
    if (!(thrown instanceof HttpException) || !(request instanceof HttpServletRequest http)) {
      return false;
    }
    try {
      sender.sendError(
          thrown, null, ScopeFilter.scopeOf(http), http, (HttpServletResponse) response);
    } catch (ServletException failure) {
      throw new IOException(failure);
    }
    return true;
  }
}
