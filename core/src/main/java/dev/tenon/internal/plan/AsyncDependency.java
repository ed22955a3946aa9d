package dev.tenon.internal.plan;

import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.SingletonBinding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes a service that has an asynchronous factory or needs one, for {@link ParallelAsyncOp}.
 * Each is equal only to itself.
 */
final class AsyncDependency {
  final ServiceNode service;

  /** Null if it only needs one. */
  final @Nullable AsyncCreateOp creation;

  // Where it is cached: in a holder, in a slot, or in neither.
  final @Nullable SingletonBinding holder;
  final @Nullable ScopedOp slot;

  /** Those of its dependencies that are such services too, once for each injection. */
  final List<AsyncDependency> needs;

  AsyncDependency(
      ServiceNode service,
      @Nullable AsyncCreateOp creation,
      @Nullable SingletonBinding holder,
      @Nullable ScopedOp slot,
      List<AsyncDependency> needs) {
    this.service = service;
    this.creation = creation;
    this.holder = holder;
    this.slot = slot;
    this.needs = needs;
  }
}
