package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(WebServer.Kind.class)
class FilterMappingTest extends SetupFixture {
  @Test
  void aFilterWithoutAsyncSupportSaysSoAndStillCloses() throws Exception {
    try (WebServer server =
        serve(
            Probe.app(made).build(),
            false,
            EnumSet.allOf(DispatcherType.class),
            (q, r) -> {
              ScopeFilter.scopeOf(q).get(Probe.class);
              q.startAsync();
            })) {
      assertThat(post(server, "/")).startsWith("500").contains("ScopeFilter included");
      assertThat(made.take().outcome()).isEqualTo("IllegalStateException");
    }
  }

  @Test
  void aFilterMappedForRequestsAloneWorksUntilAnAsyncDispatchWhichItNames() throws Exception {
    try (WebServer server =
        serve(
            Probe.app(made).build(),
            true,
            EnumSet.of(DispatcherType.REQUEST),
            (q, r) -> {
              log.add(q.getRequestURI());
              if (q.getDispatcherType() == DispatcherType.REQUEST) {
                ScopeFilter.scopeOf(q).get(Probe.class);
              }
              switch (q.getRequestURI()) {
                case "/silent" -> q.startAsync().dispatch("/nothing");
                case "/nothing" -> {}
                case "/forward" -> q.getRequestDispatcher("/end").forward(q, r);
                case "/dispatch" -> q.startAsync().dispatch("/end");
                case "/complete" -> q.startAsync().complete();
                case "/missing" -> r.sendError(404);
                default -> r.getWriter().write("end");
              }
            })) {
      assertThat(post(server, "/complete?failCommit")).startsWith("500");
      assertThat(made.take().outcome() + log).isEqualTo("success[/complete]");
      assertThat(post(server, "/forward") + made.take().outcome()).isEqualTo("200 endsuccess");
      assertThat(post(server, "/missing") + made.take().outcome()).isEqualTo("404 FailedStatus");
      assertThat(post(server, "/silent") + made.take().outcome())
          .isEqualTo("500 IllegalStateException");
      assertThat(post(server, "/dispatch")).startsWith("500").contains("not mapped for ASYNC");
      assertThat(made.take().outcome()).isNotEqualTo("success");
    }
  }

  @SuppressWarnings("serial")
  static class Hello extends HttpServlet {
    private final String greeting;

    Hello(HttpServletRequest request, String word) {
      greeting = word + " " + request.getQueryString();
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().write(greeting + " from " + getServletName());
    }
  }

  record Stamp(HttpServletResponse injected, Shared shared) implements Filter {
    @Override
    public void doFilter(ServletRequest q, ServletResponse r, FilterChain chain)
        throws IOException, ServletException {
      injected.setStatus(shared.context() == q.getServletContext() ? 202 : 500);
      chain.doFilter(q, r);
    }
  }

  record Shared(ServletContext context) {}

  private WebServer deploy(String word) throws Exception {
    var listener =
        new ContainerListener() {
          @Override
          protected void configure(ContainerBuilder builder) {
            builder
                .addScoped(Hello.class)
                .addScoped(Stamp.class)
                .addSingleton(Shared.class)
                .eager(Shared.class)
                .addInstance(String.class, word);
          }

          @Override
          protected void register(ServletContext context, Container container) {
            context.addServlet("hello", Injected.servlet(container, Hello.class)).addMapping("/");
            WebServer.addFilter(
                context,
                Injected.filter(container, Stamp.class),
                true,
                EnumSet.of(DispatcherType.REQUEST));
          }
        };
    return WebServer.start(
        kind,
        folder.resolve(word),
        false,
        (classes, context) -> listener.contextInitialized(new ServletContextEvent(context)));
  }

  @Test
  void servletsAndFiltersTakeDependenciesAndTwoApplicationsShareNothing() throws Exception {
    try (WebServer one = deploy("hello");
        WebServer two = deploy("hallo")) {
      assertThat(List.of(post(one, "/?ada"), post(two, "/?bob"), post(one, "/?cy")))
          .containsExactly(
              "202 hello ada from hello", "202 hallo bob from hello", "202 hello cy from hello");
    }
  }
}
