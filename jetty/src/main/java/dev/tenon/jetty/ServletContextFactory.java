package dev.tenon.jetty;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.EndpointServlet;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.SessionTrackingMode;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.eclipse.jetty.ee10.servlet.FilterMapping;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.ee10.servlet.SessionHandler;
import org.eclipse.jetty.ee10.websocket.jakarta.server.config.JakartaWebSocketServletContainerInitializer;

/** Maps the filter, the endpoints, uploads and WebSockets. */
final class ServletContextFactory {
  private static final String FILTER = ScopeFilter.class.getName();

  private ServletContextFactory() {}

  static ServletContextHandler newContext(ServerOptions options) {
    ServletHandler servlets = new ScopeFilterFirst();
    servlets.setDecodeAmbiguousURIs(true);
    ServletContextHandler context =
        new ServletContextHandler(
            options.pathPrefix.isEmpty() ? "/" : options.pathPrefix,
            options.sessions ? sessions(options) : null,
            null,
            servlets,
            null);
    context.setErrorHandler(new JsonErrorHandler());
    return context;
  }

  private static SessionHandler sessions(ServerOptions options) {
    SessionHandler sessions = new SessionHandler();
    sessions.setSessionTrackingModes(EnumSet.of(SessionTrackingMode.COOKIE));
    sessions.setHttpOnly(true);
    sessions.setSameSite(org.eclipse.jetty.http.HttpCookie.SameSite.LAX);
    sessions.setSecureRequestOnly(true);
    sessions.setMaxInactiveInterval((int) Duration.ofMinutes(30).toSeconds());
    if (options.behindProxy) {
      // The browser's path may have a prefix that the proxy removes.
      sessions.setSessionPath("/");
    }
    return sessions;
  }

  static void map(
      ServletContextHandler context,
      ScopeFilter scopes,
      Container container,
      List<String> origins) {
    FilterHolder filter = new FilterHolder(scopes);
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
