package dev.tenon.internal.graph;

import dev.tenon.ServiceGraph;

/** A dependency of one node on another. */
record Edge(Node target, Point point, boolean isDeferred, boolean isFresh)
    implements ServiceGraph.Dependency {}
