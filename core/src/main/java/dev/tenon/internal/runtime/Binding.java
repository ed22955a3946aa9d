package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A service as callers see it: the checks and fast paths in front of its plan. */
public abstract class Binding implements Resolver<Object>, Consumer<Plan> {
  private static final int NO_INPUT = -1;

  final AbstractContainer container;
  final ServiceGraph.Service service;

  /** Replaced, without a fence, when it is compiled: a compiled plan has no instance state. */
  Plan plan;

  /**
   * The singleton, while it is created and the container is open. Always null for other lifetimes.
   */
  volatile @Nullable Object shared;

  private int inputSlot = NO_INPUT;

  Binding(AbstractContainer container, ServiceGraph.Service service, Plan plan) {
    this.container = container;
    this.service = service;
    this.plan = plan;
  }

  /** Swaps in a faster plan that does the same. */
  @Override
  public final void accept(Plan compiled) {
    plan = compiled;
  }

  /** Makes {@code Scope.set} on this binding fill that slot. */
  public final void acceptInput(int slot) {
    inputSlot = slot;
  }

  final int inputSlot() {
    if (inputSlot == NO_INPUT) {
      throw notAnInput();
    }
    return inputSlot;
  }

  private ResolutionException notAnInput() {
    return new ResolutionException(
        service.key() + " is not a scope input. Declare it with addScopeInput.");
  }

  final ResolutionException setAlready() {
    return new ResolutionException(
        "The scope input "
            + service.key()
            + " is set already, and services may hold that value. Open a new scope for another.");
  }

  final DefaultScope own(Scope scope) {
    if (scope instanceof DefaultScope state && state.live == container) {
      return state;
    }
    throw unusable(scope);
  }

  private ResolutionException unusable(Scope scope) {
    return requireNonNull(scope, "scope") instanceof DefaultScope state
            && state.container == container
        ? state.closed()
        : new ResolutionException(
            "The resolver of "
                + service
                + " was given a scope of another container. Take both from the same one.");
  }
}
