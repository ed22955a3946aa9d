package dev.tenon.internal.graph;

import dev.tenon.ServiceGraph;

/** A dependency of one node on another. */
public record DependencyEdge(
    ServiceNode target, DefaultInjectionPoint point, boolean isDeferred, boolean isFresh)
    implements ServiceGraph.Dependency {}
