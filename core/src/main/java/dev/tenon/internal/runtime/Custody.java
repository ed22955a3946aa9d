package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.log.Log;
import dev.tenon.internal.support.Types;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The rules for the result of one service's creation: what is a valid result, and who closes it. A
 * record, because the JIT trusts a record's fields and so folds these branches in a compiled plan.
 *
 * @param type what a factory's result must be
 * @param source how messages name the factory; null for the service's own
 */
public record Custody(
    Engine engine,
    ServiceGraph.Service service,
    Closing closing,
    Class<?> type,
    Class<?> boxed,
    @Nullable Object source) {
  /** Whether a result is closed with its scope. */
  public enum Closing {
    /** It is not closeable, or not the scope's to close. */
    NEVER,
    /** It was just constructed, so it has no other owner. */
    ALWAYS,
    /** A factory returned it, and may only be handing it on. */
    IF_UNOWNED
  }

  public Custody(
      Engine engine,
      ServiceGraph.Service service,
      Closing closing,
      Class<?> type,
      @Nullable Object source) {
    this(engine, service, closing, type, Types.box(type), source);
  }

  /** The {@code Teardown} to inject into the service. */
  public Entry begin(ScopeState scope) {
    return new Entry(scope, service);
  }

  /** Refuses null, and a value of another type. */
  public Object checked(@Nullable Object result) {
    if (result == null || !(boxed.isInstance(result) || Types.fits(result.getClass(), type))) {
      throw refusal(result);
    }
    return result;
  }

  private ResolutionException refusal(@Nullable Object result) {
    String factory =
        (source == null ? "The factory of " : "The factory for " + source + " in ")
            + service
            + ", registered at "
            + service.site();
    if (result != null) {
      return new ResolutionException(
          factory
              + ", returned a "
              + result.getClass().getName()
              + " where "
              + Types.name(type)
              + " is needed. Convert the value there, or change the declared type.");
    }
    return new ResolutionException(
        factory
            + ", returned null. Return a value, or "
            + (source == null
                ? "register Optional<" + Types.name(service.key().type()) + ">."
                : "declare and return an Optional."));
  }

  /** Follows the stage that an asynchronous factory returned. */
  public Delivery follow(@Nullable Object stage) {
    if (stage == null) {
      throw refusal(null);
    }
    return new Delivery((CompletionStage<?>) stage);
  }

  /** Waits for the stage that an asynchronous factory returned. */
  public Object awaited(@Nullable ScopeState scope, @Nullable Object stage) throws Throwable {
    return await(scope, follow(stage));
  }

  public Object await(@Nullable ScopeState scope, Delivery delivery) throws Throwable {
    if (!delivery.isDone()) {
      if (scope != null) {
        // The stage may well use the scope from another thread.
        scope.share();
      }
      try {
        Delivery.awaitAny(List.of(delivery));
      } catch (InterruptedException e) {
        abandon(scope, delivery);
        throw e;
      }
    }
    Throwable failure = delivery.failure();
    if (failure != null) {
      // It was another thread that was interrupted, so this one must not be marked.
      throw failure instanceof InterruptedException ? couldNotMake(failure) : failure;
    }
    return checked(delivery.value());
  }

  /** Nobody will take the result, but it may be a connection. */
  public void abandon(@Nullable ScopeState scope, Delivery delivery) {
    delivery.whenDone(
        value -> {
          ResolutionException refusal = enlist(scope, null, value);
          if (refusal != null && refusal.getSuppressed().length > 0) {
            Log.warn("Could not close an abandoned " + service, refusal);
          }
        });
  }

  /** Hands a finished service to its scope. */
  public void succeeded(@Nullable ScopeState scope, @Nullable Entry entry, Object made) {
    if (entry != null || (closing != Closing.NEVER && Resources.in(made) != null)) {
      ResolutionException refusal = enlist(scope, entry, made);
      if (refusal != null) {
        throw refusal;
      }
    }
  }

  /** Hands what a failed creation left behind to its scope, and returns the exception to throw. */
  public RuntimeException failed(
      Throwable cause, @Nullable ScopeState scope, @Nullable Entry entry, @Nullable Object made) {
    spoil(cause, scope, entry, made);
    return unchecked(cause);
  }

  /** Hands what a failed creation left behind to its scope. */
  public void spoil(
      Throwable cause, @Nullable ScopeState scope, @Nullable Entry entry, @Nullable Object made) {
    if (entry != null) {
      requireNonNull(scope).spoil(entry, cause);
    }
    ResolutionException refusal = enlist(scope, entry, made);
    if (refusal != null) {
      for (Throwable fromTeardown : refusal.getSuppressed()) {
        Sweep.attach(cause, fromTeardown);
      }
    }
  }

  /** Lets an unchecked exception through, and wraps a checked one with the service's name. */
  public RuntimeException unchecked(Throwable cause) {
    if (cause instanceof Error error) {
      throw error;
    }
    if (cause instanceof RuntimeException unchecked) {
      return unchecked;
    }
    Sweep.restore(cause instanceof InterruptedException);
    return couldNotMake(cause);
  }

  private ResolutionException couldNotMake(Throwable cause) {
    return new ResolutionException(
        "Could not make " + service + ", registered at " + service.site() + ": " + cause, cause);
  }

  private @Nullable ResolutionException enlist(
      @Nullable ScopeState scope, @Nullable Entry entry, @Nullable Object made) {
    Object resource = closing != Closing.NEVER ? Resources.in(made) : null;
    if (scope == null) {
      return resource == null || engine.isShared(resource) ? null : refuseUnscoped(resource);
    }
    if (entry == null && resource == null) {
      return null;
    }
    return scope.enlist(
        entry != null ? entry : begin(scope), resource, closing == Closing.IF_UNOWNED);
  }

  // The declared type did not show that the factory's result needs closing.
  private ResolutionException refuseUnscoped(Object resource) {
    ResolutionException refusal =
        new ResolutionException(
            "The factory of "
                + service
                + " returned an AutoCloseable or an executor, which nothing would release outside a scope, so it was closed. "
                + Engine.OPEN_A_SCOPE);
    Entry entry = begin(ScopeState.ledger(engine));
    entry.own(resource);
    Sweep.report(Sweep.close(null, entry, refusal, engine.debug), refusal);
    return refusal;
  }
}
