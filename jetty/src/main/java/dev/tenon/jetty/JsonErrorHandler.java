package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.internal.support.ErrorRenderer;
import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;

/** Gives the errors that Jetty sends the form of the endpoints' own. */
final class JsonErrorHandler extends ErrorHandler {
  @Override
  public boolean errorPageForMethod(String method) {
    return true;
  }

  @Override
  protected void generateResponse(
      Request request,
      Response response,
      int status,
      @Nullable String message,
      @Nullable Throwable cause,
      Callback callback) {
    // The message of a server's error may be an exception's, which is not for the client.
    write(
        status < 500 && message != null ? message : HttpStatus.getMessage(status),
        status,
        response,
        callback);
  }

  static void write(String detail, int status, Response response, Callback callback) {
    ErrorRenderer renderer =
        response
            .getRequest()
            .getConnectionMetaData()
            .getConnector()
            .getServer()
            .getBean(ErrorRenderer.class);
    if (renderer != null && status >= 400 && status < 600) {
      ErrorRenderer.Rendered error = renderer.render(status, detail);
      response.setStatus(error.status());
      error
          .headers()
          .forEach(header -> response.getHeaders().put(header.getKey(), header.getValue()));
      response.write(true, ByteBuffer.wrap(error.body()), callback);
      return;
    }
    String body = JsonNodeFactory.instance.objectNode().put("detail", detail).toString();
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/json");
    response.write(true, ByteBuffer.wrap(body.getBytes(UTF_8)), callback);
  }
}
