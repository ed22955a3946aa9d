package dev.tenon.bench.http;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Resolver;
import dev.tenon.bench.graph.*;
import dev.tenon.bench.resources.KeyCheck;
import dev.tenon.bench.resources.Resource;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.servlet.ScopeFilter;
import dev.tenon.servlet.ServletModule;
import jakarta.inject.Singleton;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;

/** Tenon: on the bare Jetty for the first two works, and as {@code TenonServer} for the others. */
class TenonApp implements App {
  private final ContainerBuilder services =
      Container.builder()
          .add(Config.class)
          .add(Handler.class)
          .addScoped(Checkout.class)
          .addScoped(Users.class)
          .addScoped(Orders.class)
          .addScoped(Session.class);

  @Singleton
  static final class Controller {
    @Get(PATH)
    @Requires(KeyCheck.class)
    Answer work(@Query int n, Handler handler) {
      return Answer.of(n, handler);
    }
  }

  @Override
  public Running start(String work) throws Exception {
    if (work.equals("servlet")) {
      Container container = services.install(new ServletModule()).build();
      Resolver<Handler> handlers = container.resolver(Handler.class);
      return BareJetty.serve(
          filtered(container),
          BareJetty.servlet(
              (request, response) ->
                  BareJetty.sendName(handlers.get(ScopeFilter.scopeOf(request)), response)));
    }
    Endpoints endpoints = new Endpoints();
    services.addScoped(KeyCheck.class);
    customize(services, endpoints);
    if (work.equals("endpoint")) {
      Container container =
          services
              .install(new ServletModule())
              .install(endpoints.controller(Controller.class))
              .build();
      return BareJetty.serve(filtered(container), new EndpointServlet(container));
    }
    for (Resource<?> resource : Resource.of(work)) {
      services.addScoped(resource.service());
      endpoints.controller(resource.controller());
    }
    TenonServer server = TenonServer.of(services.install(endpoints)).port(0).start();
    return new Running(server.uri().getPort(), server);
  }

  /** Adds what a variant of this contender measures. */
  void customize(ContainerBuilder builder, Endpoints endpoints) {}

  private static ServletContextHandler filtered(Container container) {
    ServletContextHandler context = new ServletContextHandler();
    context.addFilter(new ScopeFilter(container), "/*", EnumSet.allOf(DispatcherType.class));
    return context;
  }
}
