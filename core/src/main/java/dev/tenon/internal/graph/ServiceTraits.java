package dev.tenon.internal.graph;

import org.jspecify.annotations.Nullable;

/**
 * What follows for one service from the whole graph.
 *
 * @param dependent the first service found to depend on it, for paths in messages
 * @param depth the length of its longest chain of direct dependencies, itself included
 * @param needsScope whether it cannot be created without a scope
 * @param holdsScoped whether it is scoped or takes the scope, or depends on a service that does
 * @param reentrant whether its creation can lead back to itself, through a provider or the scope
 */
record ServiceTraits(
    @Nullable ServiceNode dependent,
    int depth,
    boolean needsScope,
    boolean holdsScoped,
    boolean reentrant,
    boolean inherited) {
  static final ServiceTraits NONE = neededBy(null);

  static ServiceTraits neededBy(@Nullable ServiceNode dependent) {
    return new ServiceTraits(
        dependent,
        0,
        /* needsScope= */ false,
        /* holdsScoped= */ false,
        /* reentrant= */ false,
        /* inherited= */ false);
  }
}
