package dev.tenon.endpoints.server;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.ErrorHandler;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.binding.RequestValue;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.binding.RequestValueFactory;
import dev.tenon.endpoints.internal.binding.ScopedRequestValues;
import dev.tenon.endpoints.internal.dispatch.RouteValidator;
import dev.tenon.endpoints.internal.guards.GuardPlanner;
import dev.tenon.endpoints.internal.guards.LookupGuards;
import dev.tenon.endpoints.internal.json.JacksonVersion;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.live.AsyncResponseBody;
import dev.tenon.endpoints.internal.live.ConnectionLimits;
import dev.tenon.endpoints.internal.live.ConnectionRegistry;
import dev.tenon.endpoints.internal.openapi.DocumentationResources;
import dev.tenon.endpoints.internal.openapi.OpenApiDocument;
import dev.tenon.endpoints.internal.openapi.SwaggerAnnotationMapper;
import dev.tenon.endpoints.internal.request.RequestLimits;
import dev.tenon.endpoints.internal.response.BufferedResponse;
import dev.tenon.endpoints.internal.response.EndpointErrorRenderer;
import dev.tenon.endpoints.internal.response.ErrorHandlers;
import dev.tenon.endpoints.internal.response.ResponseSender;
import dev.tenon.endpoints.internal.routes.ControllerMapping;
import dev.tenon.endpoints.internal.routes.ControllerScanner;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.endpoints.internal.schema.ResultWriter;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import dev.tenon.endpoints.internal.sockets.WebSocketUpgrader;
import dev.tenon.endpoints.internal.validation.ConstraintChecker;
import dev.tenon.internal.support.ErrorRenderer;
import dev.tenon.internal.support.Origins;
import dev.tenon.servlet.ServletModule;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The module that holds an application's routes and their settings, read when it is installed.
 * Install one, beside a {@link ServletModule}, and serve it with an {@link EndpointServlet}. Errors
 * in the routes are listed by {@code build()} with the container's own. Each setter returns this
 * module, and throws {@link IllegalStateException} once it is installed.
 *
 * <p>A handler's result is sent as JSON, except that a {@code String} is text, a {@code byte[]},
 * {@code InputStream} or {@link StreamedBody} is bytes, a {@code Flow.Publisher} or a {@code
 * Stream} is server-sent events if its items are {@link dev.tenon.endpoints.Event}s and else JSON
 * Lines, a {@link Redirect}, {@link Html} or {@link Download} is what its name says, an empty
 * {@code Optional} is 404, and a {@code CompletionStage} is its result.
 */
public final class Endpoints implements ContainerModule {
  private final Group root = new Group("");
  private final Map<Class<?>, ErrorHandler<Throwable>> errorHandlers = new HashMap<>();
  private final Map<Class<?>, Function<String, ?>> converters = new HashMap<>();
  private final Map<Class<?>, Class<?>> errorBodies = new HashMap<>();
  private Consumer<JsonMapper.Builder> json = builder -> {};
  private RequestLimits limits = new RequestLimits(1 << 20, 10 << 20, /* strict= */ false);
  private Consumer<ObjectNode> edits = document -> {};
  private Duration asyncTimeout = Duration.ofSeconds(30);
  private Duration heartbeat = Duration.ofSeconds(15);
  private Duration sendTimeout = Duration.ofSeconds(30);
  private Duration socketIdleTimeout = Duration.ofMinutes(10);
  private int blockingStreams = 2_000;
  private final Set<String> socketOrigins = new HashSet<>();
  private String title = "API";
  private String version = "1";
  private boolean openApi = true;
  private boolean docs = true;

  /** Creates a module with no routes and the default settings. */
  public Endpoints() {}

  /** Adds a controller, as {@link Group#controller} does. */
  public Endpoints controller(Class<?> controller) {
    root.controller(controller);
    return this;
  }

  /** Guards every route, as {@link Group#requires(Class)} does. */
  public Endpoints requires(Class<?> type) {
    return requires(Key.of(type));
  }

  /** Guards every route, as {@link Group#requires(Key)} does. */
  public Endpoints requires(Key<?> key) {
    root.requires(key);
    return this;
  }

  /** Guards every route, as {@link Group#requires(Class, Consumer)} does. */
  public <T> Endpoints requires(Class<T> type, Consumer<? super T> check) {
    return requires(Key.of(type), check);
  }

  /** Guards every route, as {@link Group#requires(Key, Consumer)} does. */
  public <T> Endpoints requires(Key<T> key, Consumer<? super T> check) {
    root.requires(key, check);
    return this;
  }

  /** Adds a group of controllers below {@code path}, which may be empty. */
  public Endpoints group(String path, Consumer<Group> contents) {
    root.group(path, contents);
    return this;
  }

  /**
   * Answers exceptions of this type and its subtypes; the nearest type's handler wins. A checked
   * exception is matched as it was thrown. An {@link HttpException} goes only to a handler for that
   * class or a subclass.
   *
   * <p>The most specific handler among an exception and its causes wins, and is given the exception
   * that it matched. One for {@code Throwable}, {@code Exception}, {@code RuntimeException} or
   * {@code Error} yields to any other. Otherwise the outer exception's handler wins, unless a
   * cause's is for a subclass.
   *
   * <p>The handler for {@code HttpException} itself also formats the 500 for any other exception.
   */
  public <E extends Throwable> Endpoints onError(Class<E> type, ErrorHandler<? super E> handler) {
    root.checkNotInstalled();
    requireNonNull(handler, "handler");
    errorHandlers.put(
        requireNonNull(type, "type"),
        (failure, response) -> handler.handle(type.cast(failure), response));
    errorBodies.put(type, Object.class);
    return this;
  }

  /**
   * As {@link #onError(Class, ErrorHandler)}, for a handler that returns a {@code body}, which is
   * sent as JSON, with the properties of that type alone. The OpenAPI document shows its schema,
   * where without one it can only say that there is some body.
   */
  public <E extends Throwable> Endpoints onError(
      Class<E> type, Class<?> body, ErrorHandler<? super E> handler) {
    requireNonNull(body, "body");
    requireNonNull(handler, "handler");
    onError(type, (failure, response) -> body.cast(handler.handle(failure, response)));
    errorBodies.put(type, body);
    return this;
  }

  /**
   * Runs an interceptor around every request, also one that matches no route, after those added
   * before.
   */
  public Endpoints intercept(Interceptor interceptor) {
    root.intercept(interceptor);
    return this;
  }

  /** As {@link #intercept(Interceptor)}, with a service: see {@link Group#intercept(Class)}. */
  public Endpoints intercept(Class<? extends Interceptor> type) {
    root.intercept(type);
    return this;
  }

  /**
   * Reads request values of this type with {@code parse}. If it returns null or throws anything but
   * an {@link HttpException}, the value is invalid.
   */
  public <T> Endpoints convert(Class<T> type, Function<String, ? extends T> parse) {
    root.checkNotInstalled();
    converters.put(Key.of(type).rawType(), requireNonNull(parse, "parse"));
    return this;
  }

  /**
   * Counts a required form field that is empty as missing, since a browser sends an input that was
   * left blank as empty text.
   */
  public Endpoints strict() {
    root.checkNotInstalled();
    limits = new RequestLimits(limits.body(), limits.upload(), /* strict= */ true);
    return this;
  }

  /**
   * Changes the OpenAPI document, after earlier changes. It runs once, when the document is first
   * asked for. Unless it sets {@code servers}, that is the URL of the servlet.
   */
  public Endpoints editOpenApi(Consumer<ObjectNode> change) {
    root.checkNotInstalled();
    edits = edits.andThen(requireNonNull(change, "change"));
    return this;
  }

  /** Changes the Jackson mapper, after Tenon's own settings and earlier changes. */
  public Endpoints json(Consumer<JsonMapper.Builder> change) {
    root.checkNotInstalled();
    json = json.andThen(requireNonNull(change, "change"));
    return this;
  }

  /**
   * Sets the size above which a body gets 413, and a message closes its WebSocket; by default 1
   * MiB. It must be positive.
   */
  public Endpoints maxBodyBytes(int bytes) {
    root.checkNotInstalled();
    requirePositive(bytes, "bytes");
    limits = new RequestLimits(bytes, limits.upload(), limits.strict());
    return this;
  }

  /**
   * Sets the size above which a multipart form gets 413; by default 10 MiB. It must be positive.
   */
  public Endpoints maxUploadBytes(long bytes) {
    root.checkNotInstalled();
    requirePositive(bytes, "bytes");
    limits = new RequestLimits(limits.body(), bytes, limits.strict());
    return this;
  }

  /**
   * Sets how long a handler's stage may take before the request gets 503; by default 30 seconds. It
   * must be at least a millisecond.
   */
  public Endpoints asyncTimeout(Duration timeout) {
    asyncTimeout = checked(timeout);
    return this;
  }

  /**
   * Sets how long an event stream may be silent before it gets a comment, a publisher of JSON Lines
   * a space, or a WebSocket a ping; by default 15 seconds. A WebSocket's guards run again before
   * output once their last run is this old. It must be at least a millisecond.
   */
  public Endpoints heartbeat(Duration interval) {
    heartbeat = checked(interval);
    return this;
  }

  /**
   * Sets how long the client of a publisher, an event stream or a WebSocket may take no output
   * before it is dropped; by default 30 seconds. It must be at least a millisecond.
   */
  public Endpoints sendTimeout(Duration timeout) {
    sendTimeout = checked(timeout);
    return this;
  }

  /**
   * Sets how many {@code Stream<Event>} results may be open, each on a thread, before the next gets
   * 503; by default 2,000. It must be positive.
   */
  public Endpoints maxBlockingStreams(int streams) {
    root.checkNotInstalled();
    requirePositive(streams, "streams");
    blockingStreams = streams;
    return this;
  }

  /**
   * Sets how long a WebSocket may go without a message in either direction before it is closed with
   * 1001; by default 10 minutes. It must be at least a millisecond.
   */
  public Endpoints socketIdleTimeout(Duration timeout) {
    socketIdleTimeout = checked(timeout);
    return this;
  }

  /**
   * Lets the pages of another origin, such as {@code https://app.example}, open WebSockets. The
   * origin is text, not a pattern.
   *
   * @throws IllegalArgumentException if it is not a scheme and a host, with at most a port
   */
  public Endpoints allowSocketOrigin(String origin) {
    root.checkNotInstalled();
    socketOrigins.add(Origins.parse(origin));
    return this;
  }

  private Duration checked(Duration time) {
    root.checkNotInstalled();
    requirePositive(TimeUnit.MILLISECONDS.convert(requireNonNull(time, "timeout")), "timeout");
    return time;
  }

  /** Sets the title and version that the OpenAPI document shows. */
  public Endpoints info(String apiTitle, String apiVersion) {
    root.checkNotInstalled();
    title = requireNonNull(apiTitle, "apiTitle");
    version = requireNonNull(apiVersion, "apiVersion");
    return this;
  }

  /**
   * Turns {@code /openapi.json} on or off, and {@code /docs} off with it. It is on by default, and
   * no guard applies to it.
   */
  public Endpoints openApi(boolean served) {
    root.checkNotInstalled();
    openApi = served;
    return this;
  }

  /** Turns {@code /docs} on or off. It is on by default, and no guard applies to it. */
  public Endpoints docs(boolean served) {
    root.checkNotInstalled();
    docs = served;
    return this;
  }

  private static void requirePositive(long value, String name) {
    if (value <= 0) {
      throw new IllegalArgumentException(name + " must be positive, not " + value + ".");
    }
  }

  /**
   * Registers the controllers, their handlers' plans, {@link Response}, and the request-value
   * annotations.
   */
  @Override
  public void configure(ContainerBuilder builder) {
    JacksonVersion.check();
    List<ControllerMapping> mappings = root.mappings("", List.of(), List.of());
    ConstraintChecker constraints = new ConstraintChecker();
    constraints.startEarlyFor(
        mappings.stream().<Class<?>>map(ControllerMapping::controller).toList());
    JsonMapper mapper = JsonMappers.create(json);
    ShapeRegistry shapes = new ShapeRegistry(mapper);
    RequestValueFactory values =
        new RequestValueFactory(mapper, shapes, constraints, Map.copyOf(converters));
    ControllerScanner controllers = new ControllerScanner(mappings, shapes);
    ResponseSender responder =
        new ResponseSender(new ErrorHandlers(errorHandlers, errorBodies, mapper));
    ConnectionLimits terms =
        new ConnectionLimits(heartbeat, sendTimeout, socketIdleTimeout, blockingStreams);
    InstalledEndpoints api =
        new InstalledEndpoints(
            controllers.endpoints,
            root.ownInterceptors(),
            values,
            responder,
            limits,
            asyncTimeout,
            connections ->
                new WebSocketUpgrader(
                    connections,
                    responder,
                    new ResultWriter(mapper, Object.class),
                    limits,
                    Set.copyOf(socketOrigins)),
            documentation(controllers.endpoints, values, shapes));

    for (Class<? extends Annotation> annotation : RequestValueFactory.ANNOTATIONS) {
      supply(builder, annotation, values);
    }
    for (ControllerMapping mapping : mappings) {
      Group.register(builder, mapping.controller());
    }
    root.registerInterceptors(builder);
    LookupGuards.install(builder, controllers.endpoints);
    for (RouteDefinition endpoint : controllers.endpoints) {
      builder.addCall(endpoint.key(), Key.of(endpoint.controller()), endpoint.method());
    }
    // Under a name of its own, so that a second module is seen and does not silently replace this
    // one.
    Key<InstalledEndpoints> own =
        Key.named(InstalledEndpoints.class, Integer.toHexString(System.identityHashCode(api)));
    builder
        .addInstance(own, api)
        .alias(InstalledEndpoints.class, own)
        .addScoped(ScopedRequestValues.class, Factory.of(ScopedRequestValues::new))
        .addScoped(BufferedResponse.class, Factory.of(BufferedResponse::new))
        .inherit(ScopedRequestValues.class)
        .inherit(BufferedResponse.class)
        .alias(Response.class, BufferedResponse.class)
        .addScoped(
            MatchedRoute.class,
            Factory.of(ScopedRequestValues.class, ScopedRequestValues::requireRoute))
        .addTransient(
            new Key<Optional<MatchedRoute>>() {},
            Factory.of(ScopedRequestValues.class, request -> Optional.ofNullable(request.route)))
        .addInstance(ErrorRenderer.class, new EndpointErrorRenderer(responder))
        .addSingleton(
            ConnectionRegistry.class,
            Factory.of(Teardown.class, shutdown -> connections(terms, shutdown)))
        .addScoped(
            AsyncResponseBody.class,
            Factory.of(ConnectionRegistry.class, Scope.class, AsyncResponseBody::new))
        .addScopeInput(SocketConnection.class)
        .onGraph(
            graph ->
                graph.services().stream()
                            .filter(service -> service.key().rawType() == InstalledEndpoints.class)
                            .count()
                        > 2
                    ? List.of(
                        "Endpoints is installed more than once.\nAdd all controllers to one, in groups if need be.")
                    : controllers.problems)
        .onGraph(graph -> errorBodiesWithPaths(shapes))
        .onRegistration(registration -> RouteValidator.rejectIneffective(registration, mappings))
        .onGraph(
            graph ->
                openApi
                    ? SwaggerAnnotationMapper.duplicateOperationIds(controllers.endpoints)
                    : List.of())
        .onGraph(graph -> RouteValidator.validate(controllers.endpoints, graph, values));
  }

  private List<String> errorBodiesWithPaths(ShapeRegistry shapes) {
    return errorBodies.values().stream()
        .distinct()
        .filter(shapes::writesServerPath)
        .map(
            body ->
                "The error body "
                    + body.getSimpleName()
                    + " holds a Path or a File, which would show its place on the server.\nUse a String for its name.")
        .toList();
  }

  // In the completion phase no singleton has closed, so the connections' scopes still have them.
  private static ConnectionRegistry connections(ConnectionLimits limits, Teardown shutdown) {
    ConnectionRegistry connections = new ConnectionRegistry(limits);
    shutdown.onComplete(failure -> connections.stop());
    return connections;
  }

  @SuppressWarnings("NullAway") // A value is null only for a point that takes null.
  private static <A extends Annotation> void supply(
      ContainerBuilder builder, Class<A> type, RequestValueFactory values) {
    builder.supply(
        type,
        (annotation, point) -> {
          RequestValue value = values.of(annotation, point);
          return Factory.of(ScopedRequestValues.class, request -> request.get(point, value));
        });
  }

  private Function<ServiceGraph, @Nullable DocumentationResources> documentation(
      List<RouteDefinition> endpoints, RequestValueFactory values, ShapeRegistry shapes) {
    return graph ->
        !openApi
            ? null
            : new DocumentationResources(
                () -> {
                  OpenApiDocument document =
                      new OpenApiDocument(title, version, shapes, errorBodies);
                  GuardPlanner guards = new GuardPlanner(graph);
                  for (RouteDefinition endpoint : endpoints) {
                    List<RouteGuard> order = guards.of(endpoint);
                    document.add(
                        endpoint, order, RequestValueCollector.of(endpoint, order, graph, values));
                  }
                  document.finish(edits);
                  return document;
                },
                docs);
  }
}
