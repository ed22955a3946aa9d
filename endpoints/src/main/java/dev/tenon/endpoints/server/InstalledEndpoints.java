package dev.tenon.endpoints.server;

import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.internal.binding.RequestValueFactory;
import dev.tenon.endpoints.internal.live.ConnectionRegistry;
import dev.tenon.endpoints.internal.openapi.DocumentationResources;
import dev.tenon.endpoints.internal.request.RequestLimits;
import dev.tenon.endpoints.internal.response.ResponseSender;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.sockets.WebSocketUpgrader;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An installed {@link Endpoints}, as its servlet finds it in the container.
 *
 * @param docs creates the documentation of a graph, or null if it is turned off
 */
record InstalledEndpoints(
    List<RouteDefinition> endpoints,
    List<Key<? extends Interceptor>> interceptors,
    RequestValueFactory values,
    ResponseSender responder,
    RequestLimits limits,
    Duration asyncTimeout,
    Function<ConnectionRegistry, WebSocketUpgrader> sockets,
    Function<ServiceGraph, @Nullable DocumentationResources> docs) {}
