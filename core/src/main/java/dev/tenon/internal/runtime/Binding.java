package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Presents a service to callers: the checks and fast paths in front of its plan. */
public abstract class Binding implements Resolver<Object>, Consumer<Plan> {
  static final int NO_INPUT = -1;

  final AbstractContainer container;
  final ServiceGraph.Service service;

  /** Replaced, without a fence, when it is compiled: a compiled plan has no instance state. */
  Plan plan;

  /** The singleton, while it exists and the container is open. Always null for other lifetimes. */
  volatile @Nullable Object singleton;

  int inputCell = NO_INPUT;

  @SuppressWarnings("NullAway.Init") // The planner gives it its plan.
  Binding(AbstractContainer container, ServiceGraph.Service service) {
    this.container = container;
    this.service = service;
  }

  /** Sets the plan, or swaps in a faster one that does the same. */
  @Override
  public final void accept(Plan next) {
    plan = next;
  }

  /** Makes {@code Scope.set} on this binding fill that cell. */
  public final void acceptInput(int cell) {
    inputCell = cell;
  }

  final int inputCell() {
    if (inputCell == NO_INPUT) {
      throw notAnInput();
    }
    return inputCell;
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

  /** Resolves it as a dependency of something that this owner is creating. */
  Object getFor(TeardownOwner owner) {
    return owner instanceof DefaultScope scope && scope.container == container ? get(scope) : get();
  }

  /** Checks that this thread may resolve this binding in that scope. */
  final DefaultScope enter(Scope scope) {
    if (scope instanceof DefaultScope own && own.container == container) {
      own.checkUsable();
      return own;
    }
    throw foreign(scope);
  }

  private ResolutionException foreign(Scope scope) {
    requireNonNull(scope, "scope");
    return new ResolutionException(
        "The resolver of "
            + service
            + " was given a scope of another container. Take both from the same one.");
  }
}
