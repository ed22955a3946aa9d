package dev.tenon.internal.runtime;

import dev.tenon.ServiceGraph;
import org.jspecify.annotations.Nullable;

/**
 * Stands for another thread's right to create a service. Only a thread that has to wait makes one.
 */
abstract class Claim {
  /** With {@link #index}, where the claim is kept. */
  final Object place;

  final int index;
  final ServiceGraph.Service service;

  Claim(Object place, int index, ServiceGraph.Service service) {
    this.place = place;
    this.index = index;
    this.service = service;
  }

  /** Returns the thread that is creating the service now, or null. */
  abstract @Nullable Thread holder();
}
