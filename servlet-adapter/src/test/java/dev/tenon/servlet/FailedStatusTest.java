package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Factory;
import dev.tenon.Teardown;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(WebServer.Kind.class)
class FailedStatusTest extends SetupFixture {
  @Test
  void anErrorPageCanRedirectThroughAnInjectedResponse() throws Exception {
    Container container = Probe.app(made).build();
    try (WebServer server =
        WebServer.start(
            kind,
            folder,
            true,
            (classes, context) -> {
              WebServer.addScopeFilter(context, container);
              WebServer.addServlet(context, "/gone", true, (q, r) -> r.sendError(404));
              WebServer.addServlet(
                  context,
                  "/error",
                  true,
                  (q, r) ->
                      container
                          .currentScope()
                          .get(HttpServletResponse.class)
                          .sendRedirect("/home"));
            })) {
      assertThat(post(server, "/gone")).startsWith("302");
    }
  }

  @Test
  void whichStatusesFailIsASetting() throws Exception {
    try (WebServer server =
        serve(
            Probe.app(made)
                .install(new ServletModule().failedStatus(status -> status >= 500))
                .build(),
            (q, r) -> {
              ScopeFilter.scopeOf(q).get(Probe.class);
              r.setStatus(404);
            })) {
      assertThat(post(server, "/") + made.take().outcome()).isEqualTo("404 success");
    }
  }

  @Test
  void aStatusRuleThatThrowsFailsTheRequest() throws Exception {
    var module =
        new ServletModule()
            .failedStatus(
                status -> {
                  throw new ArithmeticException("rule");
                });
    try (WebServer server =
        serve(
            Probe.app(made).install(module).build(),
            (q, r) -> {
              ScopeFilter.scopeOf(q).get(Probe.class);
              if (q.getParameter("async") != null) {
                AsyncContext context = q.startAsync();
                context.start(context::complete);
              }
            })) {
      for (String path : List.of("/", "/?async")) {
        assertThat(post(server, path)).startsWith("500").contains("ArithmeticException: rule");
        assertThat(made.take().outcome()).isEqualTo("ArithmeticException");
      }
    }
  }

  /** Whether some thread is inside all of these methods. */
  private static boolean isInside(String... methods) {
    return Thread.getAllStackTraces().values().stream().anyMatch(stack -> isInside(stack, methods));
  }

  private static boolean isInside(StackTraceElement[] stack, String... methods) {
    return java.util.Arrays.stream(stack)
        .map(StackTraceElement::getMethodName)
        .toList()
        .containsAll(List.of(methods));
  }

  @Test
  void aCommitThatIsRunningWhenTheTimeOutComesStands() throws Exception {
    Container container =
        Container.builder()
            .install(new ServletModule())
            .addScoped(
                String.class,
                Factory.of(
                    Teardown.class,
                    HttpServletRequest.class,
                    (teardown, request) -> {
                      teardown.onComplete(
                          failure -> {
                            while (failure == null && !isInside("onTimeout", "park")) {
                              Thread.onSpinWait();
                            }
                            log.add("saw " + failure);
                          });
                      return "ok";
                    }))
            .build();
    try (WebServer server =
        serve(
            container,
            (q, r) -> {
              Thread dispatching = Thread.currentThread();
              AsyncContext context = q.startAsync();
              context.setTimeout(1_000);
              r.getWriter().write(ScopeFilter.scopeOf(q).get(String.class));
              new Thread(
                      () -> {
                        while (isInside(dispatching.getStackTrace(), "doFilter")) {
                          Thread.onSpinWait();
                        }
                        context.complete();
                      })
                  .start();
            })) {
      assertThat(post(server, "/")).isEqualTo("200 ok");
      assertThat(log).containsExactly("saw null");
    }
  }
}
