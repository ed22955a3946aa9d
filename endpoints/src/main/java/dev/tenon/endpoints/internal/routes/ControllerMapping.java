package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.endpoints.Interceptor;
import java.util.List;

/** A controller, with the prefix and the preconditions of the groups around it, outermost first. */
public record ControllerMapping(
    Class<?> controller,
    String prefix,
    List<RouteGuard> guards,
    List<Key<? extends Interceptor>> interceptors) {}
