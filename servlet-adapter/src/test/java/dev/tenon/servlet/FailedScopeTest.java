package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.Scope;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A servlet that answers although its scope has failed. */
@ParameterizedClass
@EnumSource(names = {"JETTY", "JETTY_EE11", "TOMCAT"})
class FailedScopeTest {
  @Parameter WebServer.Kind kind;
  @TempDir Path folder;
  private final BlockingQueue<Probe> made = new LinkedBlockingQueue<>();
  private final Container container = Probe.app(made).build();
  private final ScopeFilter filter = new ScopeFilter(container);

  @AfterEach
  void closeContainer() {
    container.close();
  }

  private int statusOf(WebServer.Handler handler) throws Exception {
    try (WebServer server =
        WebServer.start(
            kind,
            folder,
            false,
            (classes, context) -> {
              var mapping = context.addFilter("scopes", filter);
              mapping.setAsyncSupported(true);
              mapping.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
              WebServer.addServlet(context, "/work", true, handler);
            })) {
      return HttpClient.newHttpClient()
          .send(server.request("/work"), HttpResponse.BodyHandlers.ofString())
          .statusCode();
    }
  }

  private static void failScope(HttpServletRequest request) {
    Scope scope = ScopeFilter.scopeOf(request);
    scope.get(Probe.class);
    scope.fail(new TimeoutException());
  }

  @ParameterizedTest
  @CsvSource({"200, 500", "204, 500", "303, 500", "409, 409"})
  void aSuccessBecomesAnError(int set, int sent) throws Exception {
    int status =
        statusOf(
            (request, response) -> {
              failScope(request);
              response.setStatus(set);
            });
    assertThat(status).isEqualTo(sent);
    assertThat(made.take().outcome()).isEqualTo("TimeoutException");
  }

  @Test
  void anAsyncSuccessBecomesAnError() throws Exception {
    int status =
        statusOf(
            (request, response) -> {
              AsyncContext context = request.startAsync();
              context.start(
                  () -> {
                    failScope(request);
                    context.complete();
                  });
            });
    assertThat(status).isEqualTo(500);
  }

  @Test
  void aResponseWhoseHeadersHaveLeftIsCutOff() {
    assertThatThrownBy(
            () ->
                statusOf(
                    (request, response) -> {
                      response.getOutputStream().print("so far");
                      response.flushBuffer();
                      failScope(request);
                    }))
        .isInstanceOf(IOException.class);
  }

  @Test
  void aStatusThatRolledBackCannotBeTakenBack() throws Exception {
    int status =
        statusOf(
            (request, response) -> {
              response.setStatus(404);
              ScopeFilter.complete(request);
              response.setStatus(200);
            });
    assertThat(status).isEqualTo(500);
  }

  @Test
  void aRequestThatIsAtWorkWhenTheFilterIsDestroyedFails() throws Exception {
    int status =
        statusOf(
            (request, response) -> {
              ScopeFilter.scopeOf(request).get(Probe.class);
              CompletableFuture.runAsync(filter::destroy).join();
            });
    assertThat(status).isEqualTo(500);
    assertThat(made.take().outcome()).isEqualTo("IOException");
  }
}
