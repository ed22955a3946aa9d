package dev.tenon.jetty;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.DispatcherType;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.eclipse.jetty.ee10.servlet.FilterMapping;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.ee10.websocket.jakarta.server.config.JakartaWebSocketServletContainerInitializer;

/** Maps the filter, the endpoints, uploads and WebSockets. */
final class ServletContextFactory {
  private static final String FILTER = ScopeFilter.class.getName();

  private ServletContextFactory() {}

  static ServletContextHandler newContext() {
    ServletHandler servlets = new ScopeFilterFirst();
    servlets.setDecodeAmbiguousURIs(true);
    ServletContextHandler context = new ServletContextHandler("/", null, null, servlets, null);
    context.setErrorHandler(new JsonErrorHandler());
    return context;
  }

  static void map(ServletContextHandler context, Container container, List<String> origins) {
    FilterHolder filter = new FilterHolder(new ScopeFilter(container));
    filter.setName(FILTER);
    context.addFilter(filter, "/*", EnumSet.allOf(DispatcherType.class));
    if (hasEndpoints(container)) {
      EndpointServlet servlet = new EndpointServlet(container, origins);
      ServletHolder holder = new ServletHolder(servlet);
      holder.setInitOrder(0);
      holder.getRegistration().setMultipartConfig(servlet.multipartConfig());
      context.addServlet(holder, "/");
    }
    // It makes the start slower, so only an application with WebSockets gets it.
    if (hasSockets(container.graph())) {
      JakartaWebSocketServletContainerInitializer.configure(context, null);
    }
  }

  static boolean hasEndpoints(Container container) {
    return container.graph().find(Key.of(Response.class)).isPresent();
  }

  private static boolean hasSockets(ServiceGraph graph) {
    return graph.services().stream()
        .flatMap(service -> service.declaration().stream())
        .anyMatch(declaration -> declaration.isAnnotationPresent(SocketRoute.class));
  }

  /** Jetty puts its WebSocket filter in front, whenever that is added. So may an application. */
  private static final class ScopeFilterFirst extends ServletHandler {
    @Override
    protected void updateMappings() {
      FilterMapping[] mappings = getFilterMappings();
      FilterMapping[] ordered = mappings.clone();
      Arrays.sort(
          ordered, Comparator.comparing(mapping -> !FILTER.equals(mapping.getFilterName())));
      if (!Arrays.equals(mappings, ordered)) {
        setFilterMappings(ordered);
      }
      super.updateMappings();
    }
  }
}
