package dev.tenon.servlet;

import dev.tenon.Container;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What several test classes share. */
@ParameterizedClass
@EnumSource(WebServer.Kind.class)
abstract class SetupFixture {
  static final HttpClient CLIENT = HttpClient.newHttpClient();

  @org.junit.jupiter.params.Parameter WebServer.Kind kind;

  @TempDir Path folder;

  final BlockingQueue<Probe> made = new LinkedBlockingQueue<>();

  final BlockingQueue<String> log = new LinkedBlockingQueue<>();

  WebServer serve(
      Container container, boolean async, EnumSet<DispatcherType> types, WebServer.Handler handler)
      throws Exception {
    return WebServer.start(
        kind,
        folder,
        true,
        (classes, context) -> {
          WebServer.addFilter(context, new ScopeFilter(container), async, types);
          WebServer.addServlet(context, "/", true, handler);
          WebServer.addServlet(
              context,
              "/error",
              true,
              (q, r) -> {
                for (var cause = (Throwable) q.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
                    cause != null;
                    cause = cause.getCause()) {
                  r.getWriter().print(cause);
                }
              });
        });
  }

  WebServer serve(Container container, WebServer.Handler handler) throws Exception {
    return serve(container, true, EnumSet.allOf(DispatcherType.class), handler);
  }

  static String post(WebServer server, String path) throws Exception {
    var response = CLIENT.send(server.request(path), HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }
}
