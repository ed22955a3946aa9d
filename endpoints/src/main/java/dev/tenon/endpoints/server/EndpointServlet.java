package dev.tenon.endpoints.server;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.internal.binding.ScopedRequestValues;
import dev.tenon.endpoints.internal.dispatch.RouteHandler;
import dev.tenon.endpoints.internal.dispatch.Router;
import dev.tenon.endpoints.internal.guards.GuardPlanner;
import dev.tenon.endpoints.internal.live.ConnectionRegistry;
import dev.tenon.endpoints.internal.openapi.DocumentationResources;
import dev.tenon.endpoints.internal.request.PathTraversalCheck;
import dev.tenon.endpoints.internal.request.RequestPath;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.response.BufferedResponse;
import dev.tenon.endpoints.internal.response.InterceptedExchange;
import dev.tenon.endpoints.internal.response.ResponseBody;
import dev.tenon.endpoints.internal.response.SuspendedRequest;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.sockets.HandshakeRequest;
import dev.tenon.endpoints.internal.sockets.WebSocketUpgrader;
import dev.tenon.internal.support.BodyLimits;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.RouteIndex;
import dev.tenon.servlet.ScopeFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Serves the routes of a container's {@link Endpoints}, behind a {@link ScopeFilter} of the same
 * container.
 */
@SuppressWarnings("serial") // Never serialized.
public final class EndpointServlet extends HttpServlet {
  private final InstalledEndpoints api;
  private final Router router = new Router();
  private final @Nullable DocumentationResources docs;
  private final Resolver<ScopedRequestValues> values;
  private final Resolver<BufferedResponse> drafts;
  private final WebSocketUpgrader sockets;

  /**
   * Creates the servlet. Give it async support and {@link #multipartConfig()}, or call {@link
   * #register}, which does.
   *
   * @throws IllegalArgumentException if no {@code Endpoints} is installed in the container
   */
  public EndpointServlet(Container container) {
    this(container, List.of());
  }

  /**
   * Creates a servlet whose WebSockets also admit the pages of these origins, as if each had been
   * given to {@link Endpoints#allowSocketOrigin}. It is for a server that sets up CORS.
   *
   * @throws IllegalArgumentException if no {@code Endpoints} is installed, or one is no origin
   */
  public EndpointServlet(Container container, Collection<String> socketOrigins) {
    if (requireNonNull(container, "container")
        .graph()
        .find(Key.of(InstalledEndpoints.class))
        .isEmpty()) {
      throw new IllegalArgumentException(
          "The container has no routes. Call install(new Endpoints().controller(...)).");
    }
    api = container.get(InstalledEndpoints.class);
    values = container.resolver(ScopedRequestValues.class);
    drafts = container.resolver(BufferedResponse.class);
    sockets =
        api.sockets()
            .apply(container.get(ConnectionRegistry.class))
            .withOrigins(requireNonNull(socketOrigins, "socketOrigins"));
    GuardPlanner guards = new GuardPlanner(container.graph());
    for (RouteDefinition endpoint : api.endpoints()) {
      router.add(new RouteHandler(endpoint, guards.of(endpoint), container, api.values()));
    }
    docs = api.docs().apply(container.graph());
  }

  /**
   * Adds a servlet for {@code container} to a context that is starting, with async support and
   * uploads. Routes lie below {@code mapping}, which is {@code /}, {@code /*} or a prefix such as
   * {@code /api/*}.
   *
   * @throws IllegalStateException if another servlet has that mapping
   */
  public static void register(ServletContext context, Container container, String mapping) {
    EndpointServlet servlet = new EndpointServlet(container);
    ServletRegistration.Dynamic registration =
        context.addServlet(
            EndpointServlet.class.getName() + requireNonNull(mapping, "mapping"), servlet);
    if (registration == null || !registration.addMapping(mapping).isEmpty()) {
      throw new IllegalStateException("Another servlet is mapped to " + mapping + ".");
    }
    registration.setAsyncSupported(true);
    registration.setLoadOnStartup(0);
    registration.setMultipartConfig(servlet.multipartConfig());
  }

  /**
   * Returns the upload limits that the server must apply for this servlet. Parts above 64 KiB go to
   * temporary files.
   */
  public MultipartConfigElement multipartConfig() {
    return new MultipartConfigElement("", api.limits().upload(), api.limits().upload(), 64 << 10);
  }

  /**
   * Ends a container's open streams and WebSockets, and answers new ones with 503. It waits up to 5
   * seconds for their scopes. The servlet's {@link #destroy} and {@link Container#close} do this
   * too; call it first where a server would wait for open requests before it stops.
   *
   * @throws dev.tenon.ResolutionException if the container has no {@code Endpoints}, or is closed
   */
  public static void endConnections(Container container) {
    container.get(ConnectionRegistry.class).stop();
  }

  /** Refuses to start if there are WebSocket routes, and the server has no WebSocket support. */
  @Override
  public void init() {
    sockets.connections().resume();
    getServletContext()
        .setAttribute(BodyLimits.ATTRIBUTE_PREFIX + getServletName(), (BodyLimits) this::bodyLimit);
    getServletContext().setAttribute(RouteIndex.ATTRIBUTE_PREFIX + getServletName(), new Routes());
    if (api.endpoints().stream().anyMatch(RouteDefinition::isSocket)) {
      WebSocketUpgrader.checkServer(getServletContext());
    }
  }

  private long bodyLimit(String method, List<String> path, boolean multipart) {
    RouteHandler handler = router.find(method, path, new ArrayList<>(2));
    if (handler != null && handler.streamsBody) {
      return BodyLimits.STREAMED;
    }
    return multipart ? Math.max(api.limits().upload(), api.limits().body()) : api.limits().body();
  }

  /** Ends the open streams and WebSockets, as {@link #endConnections} does. */
  @Override
  public void destroy() {
    sockets.connections().stop();
  }

  /** Answers a request of any method. */
  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    Scope scope = ScopeFilter.scopeOf(request);
    FilteredRequest filtered = (FilteredRequest) request.getAttribute(FilteredRequest.ATTRIBUTE);
    RouteDefinition endpoint = null;
    try {
      // A stream's restart comes this far only if the filter is not mapped for async dispatch.
      if (request.getDispatcherType() == DispatcherType.ASYNC && filtered.resumeRestart()) {
        return;
      }
      filtered.markEndpointResponse();

      SuspendedRequest waiting = SuspendedRequest.resumed(request);
      Object result;
      if (waiting != null) {
        endpoint = waiting.endpoint;
        result = waiting.await(api.asyncTimeout());
      } else {
        List<String> variables = new ArrayList<>(2);
        RequestPath path = RequestPath.of(request);
        RouteHandler socket =
            HandshakeRequest.isUpgrade(request)
                    && request.getDispatcherType() != DispatcherType.ERROR
                ? findRoute(RouteDefinition.SOCKET, path, variables)
                : null;
        RouteHandler handler =
            socket != null ? socket : findRoute(request.getMethod(), path, variables);
        // The documentation's URLs are literals, so they beat a variable.
        ResponseBody page =
            handler == null || !variables.isEmpty() ? findDocs(path.segments(), request) : null;
        if (page != null || handler == null) {
          serveWithoutRoute(page, path.segments(), scope, request, response);
          return;
        }
        endpoint = handler.endpoint;
        ScopedRequestValues sent = values.get(scope);
        if (sent.hasBegun() && request.getDispatcherType() != DispatcherType.ERROR) {
          throw new IllegalStateException(
              "A request cannot be dispatched from one endpoint to another: its scoped guards hold the first route's values. Call a shared service, or redirect.");
        }
        sent.begin(new RouteRequest(request, handler.variables, variables, api.limits()));
        if (request.getDispatcherType() != DispatcherType.ERROR) {
          sent.route = handler.match;
          request.setAttribute(MatchedRoute.TEMPLATE_ATTRIBUTE, handler.match.template());
          filtered.routeMatched(handler.match.template());
          InterceptedExchange.intercept(endpoint.interceptors(), scope, request, handler.match);
        } else {
          // An error page starts afresh, without what the failed route had set.
          drafts.get(scope).clear();
        }
        if (socket != null) {
          RequestPath.requireValidUri(request);
          sockets.open(socket, variables, scope, request, response);
          return;
        }
        result = handler.call(scope, sent, response);
        if (result instanceof CompletionStage<?> stage) {
          waiting = new SuspendedRequest(endpoint, stage);
          if (waiting.suspend(request, api.asyncTimeout())) {
            return;
          }
          result = waiting.await(api.asyncTimeout());
        }
      }
      checkDownload(result, scope);
      api.responder().sendResult(endpoint, result, drafts.get(scope), request, response);
    } catch (Throwable failure) {
      api.responder().sendError(failure, endpoint, scope, request, response);
    }
  }

  private void checkDownload(@Nullable Object result, Scope scope) {
    Object content = result instanceof Optional<?> optional ? optional.orElse(null) : result;
    if (content instanceof Download download) {
      download
          .folder()
          .or(download::file)
          .ifPresent(
              file -> PathTraversalCheck.check(file, values.get(scope).sentTexts(api.values())));
    }
  }

  /**
   * The server chose filters and security constraints by the path without what follows each
   * semicolon. So that path must lead to the same route, or {@code /files/public;x} would pass as
   * {@code /files/public} and then reach {@code /files/{name}}.
   */
  private @Nullable RouteHandler findRoute(String verb, RequestPath path, List<String> variables) {
    RouteHandler handler = router.find(verb, path.segments(), variables);
    if (handler != null
        && !path.segments().equals(path.serversView())
        && (handler != router.find(verb, path.serversView(), new ArrayList<>())
            || (docs != null && docs.covers(path.serversView())))) {
      throw RequestPath.ambiguousSemicolon();
    }
    return handler;
  }

  private @Nullable ResponseBody findDocs(List<String> path, HttpServletRequest request)
      throws Exception {
    boolean reads = request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
    return docs != null && reads ? docs.find(path, request) : null;
  }

  private void serveWithoutRoute(
      @Nullable ResponseBody page,
      List<String> path,
      Scope scope,
      HttpServletRequest request,
      HttpServletResponse response)
      throws Exception {
    if (!api.interceptors().isEmpty() && !values.get(scope).hasBegun()) {
      values.get(scope).begin(new RouteRequest(request, List.of(), List.of(), api.limits()));
      InterceptedExchange.intercept(api.interceptors(), scope, request, null);
    }
    if (page == null) {
      throw router.noRouteError(path);
    }
    InterceptedExchange.beforeHeaders(request, response);
    page.send(request, response);
  }

  private final class Routes implements RouteIndex {
    @Override
    public boolean matches(List<String> path) {
      return router.matches(path) || (docs != null && docs.covers(path));
    }

    @Override
    public boolean hasRouteBelow(List<String> prefix) {
      return router.hasRouteBelow(prefix);
    }
  }
}
