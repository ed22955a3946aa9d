package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.SingletonBinding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A service that has an asynchronous factory or needs one, as {@link ParallelAsyncOp} sees it. Each
 * is equal only to itself.
 */
final class AsyncDependency {
  static final int NO_SLOT = -1;

  final ServiceGraph.Service service;

  /** Null if it only needs one. */
  final @Nullable AsyncCreateOp creation;

  /** Where it is cached: in a holder, in a slot, or in neither. */
  final @Nullable SingletonBinding holder;

  final int slot;

  /** Those of its dependencies that are such services too, once for each injection. */
  final List<AsyncDependency> needs;

  AsyncDependency(
      ServiceGraph.Service service,
      @Nullable AsyncCreateOp creation,
      @Nullable SingletonBinding holder,
      int slot,
      List<AsyncDependency> needs) {
    this.service = service;
    this.creation = creation;
    this.holder = holder;
    this.slot = slot;
    this.needs = needs;
  }
}
