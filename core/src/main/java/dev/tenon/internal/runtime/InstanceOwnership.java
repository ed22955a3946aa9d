package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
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
public record InstanceOwnership(
    AbstractContainer container,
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

  public InstanceOwnership(
      AbstractContainer container,
      ServiceGraph.Service service,
      Closing closing,
      Class<?> type,
      @Nullable Object source) {
    this(container, service, closing, type, Types.box(type), source);
  }

  /** The {@code Teardown} to inject into the service. */
  public TeardownEntry begin(DefaultScope scope) {
    return new TeardownEntry(scope, service);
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
  public AsyncResult follow(@Nullable Object stage) {
    if (stage == null) {
      throw refusal(null);
    }
    return new AsyncResult((CompletionStage<?>) stage);
  }

  /** Waits for the stage that an asynchronous factory returned. */
  public Object awaited(@Nullable DefaultScope scope, @Nullable Object stage) throws Throwable {
    return await(scope, follow(stage));
  }

  public Object await(@Nullable DefaultScope scope, AsyncResult delivery) throws Throwable {
    if (!delivery.isDone()) {
      if (scope != null) {
        // The stage may well use the scope from another thread.
        scope.share();
      }
      try {
        AsyncResult.awaitAny(List.of(delivery));
      } catch (InterruptedException e) {
        abandon(scope, delivery);
        throw e;
      }
    }
    Throwable failure = delivery.failure();
    if (failure != null) {
      // It was another thread that was interrupted, so this one must not be marked.
      throw failure instanceof InterruptedException ? creationFailed(failure) : failure;
    }
    return checked(delivery.value());
  }

  /** Nobody will take the result, but it may be a connection. */
  public void abandon(@Nullable DefaultScope scope, AsyncResult delivery) {
    delivery.whenDone(
        value -> {
          ResolutionException refusal = register(scope, null, value);
          if (refusal != null && refusal.getSuppressed().length > 0) {
            Log.CORE.warn("Could not close an abandoned " + service, refusal);
          }
        });
  }

  /** Hands a finished service to its scope. */
  public void succeeded(
      @Nullable DefaultScope scope, @Nullable TeardownEntry entry, Object instance) {
    if (entry != null || (closing != Closing.NEVER && ResourceCloser.in(instance) != null)) {
      ResolutionException refusal = register(scope, entry, instance);
      if (refusal != null) {
        throw refusal;
      }
    }
  }

  /** Hands what a failed creation left behind to its scope, and returns the exception to throw. */
  public RuntimeException failed(
      Throwable cause,
      @Nullable DefaultScope scope,
      @Nullable TeardownEntry entry,
      @Nullable Object instance) {
    registerFailed(cause, scope, entry, instance);
    return unchecked(cause);
  }

  /** Hands what a failed creation left behind to its scope. */
  public void registerFailed(
      Throwable cause,
      @Nullable DefaultScope scope,
      @Nullable TeardownEntry entry,
      @Nullable Object instance) {
    if (entry != null) {
      requireNonNull(scope).markFailed(entry, cause);
    }
    ResolutionException refusal = register(scope, entry, instance);
    if (refusal != null) {
      for (Throwable fromTeardown : refusal.getSuppressed()) {
        TeardownRunner.attach(cause, fromTeardown);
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
    TeardownRunner.restore(cause instanceof InterruptedException);
    return creationFailed(cause);
  }

  private ResolutionException creationFailed(Throwable cause) {
    return new ResolutionException(
        "Could not create " + service + ", registered at " + service.site() + ": " + cause, cause);
  }

  private @Nullable ResolutionException register(
      @Nullable DefaultScope scope, @Nullable TeardownEntry entry, @Nullable Object instance) {
    Object resource = closing != Closing.NEVER ? ResourceCloser.in(instance) : null;
    if (scope == null) {
      return resource == null || container.isContainerOwned(resource)
          ? null
          : refuseUnscoped(resource);
    }
    if (entry == null && resource == null) {
      return null;
    }
    return scope.register(
        entry != null ? entry : begin(scope), resource, closing == Closing.IF_UNOWNED);
  }

  // The declared type did not show that the factory's result needs closing.
  private ResolutionException refuseUnscoped(Object resource) {
    ResolutionException refusal =
        new ResolutionException(
            "The factory of "
                + service
                + " returned an AutoCloseable or an executor, which nothing would release outside a scope, so it was closed. "
                + AbstractContainer.OPEN_A_SCOPE);
    TeardownEntry entry = begin(DefaultScope.ledger(container));
    entry.own(resource);
    TeardownRunner.report(TeardownRunner.close(null, entry, refusal, container.debug), refusal);
    return refusal;
  }
}
