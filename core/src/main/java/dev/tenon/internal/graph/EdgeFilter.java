package dev.tenon.internal.graph;

/** Chooses the edges that a search follows. */
enum EdgeFilter {
  ALL,
  /** Leaves out providers and assisted factories, which create their target later. */
  DIRECT;

  boolean follows(DependencyEdge edge) {
    return this == ALL || !edge.isDeferred();
  }
}
