package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.Types;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Applies the rules for the result of one service's creation: what is a valid result, and who
 * closes it.
 */
public final class InstanceOwnership {
  /** Whether a result is closed with its owner, as far as {@code build()} can tell. */
  public enum Closing {
    /** It is not closeable, or not the container's to close. */
    NEVER,
    /** It was just constructed, so it has no other owner. */
    ALWAYS,
    /** A factory returned it, and may only be passing it on. */
    IF_UNOWNED,
    /** It is only recorded, so that a factory that passes it on does not come to own it. */
    BORROWED
  }

  private final AbstractContainer container;
  private final ServiceGraph.Service service;
  private final Closing closing;
  private final Class<?> type;
  private final @Nullable String suppliedPoint;

  // Set at build.
  private List<Class<?>> declaredExceptions = List.of();
  private boolean callerMayOwn;
  private @Nullable ResultInitializer initializer;
  private boolean callsLifecycleMethods;

  // The classes of the last result, which is nearly always that of the next. Racy on purpose.
  private Class<?> validClass = Void.class;
  private Class<?> plainClass = Void.class;
  private @Nullable ResourceClass lastClass;

  /**
   * @param type what a factory's result must be
   * @param suppliedPoint the injection point that a {@code ValueSupplier}'s factory fills; null for
   *     the service's own
   */
  public InstanceOwnership(
      AbstractContainer container,
      ServiceGraph.Service service,
      Closing closing,
      Class<?> type,
      @Nullable String suppliedPoint) {
    this.container = container;
    this.service = service;
    this.closing = closing;
    this.type = type;
    this.suppliedPoint = suppliedPoint;
  }

  /**
   * Has checked exceptions of these types thrown as they are, since the caller's method declares
   * them.
   */
  public void letThrough(List<Class<?>> exceptions) {
    declaredExceptions = exceptions;
  }

  /** Has a closeable result outside a scope go to the caller, where it would be refused. */
  public void leaveToCallerWithoutOwner() {
    callerMayOwn = true;
  }

  /** Has each result go through the initializer, if its class needs that. */
  public void initializeWith(ResultInitializer results, boolean withLifecycleMethods) {
    initializer = results;
    callsLifecycleMethods = withLifecycleMethods;
  }

  public ServiceGraph.Service service() {
    return service;
  }

  public Closing closing() {
    return closing;
  }

  /** Returns the {@code Teardown} to inject into the service. */
  public static TeardownEntry begin(TeardownOwner owner, ServiceGraph.Service service) {
    return new TeardownEntry(owner, service, /* takesHooks= */ true);
  }

  /**
   * Refuses null and a value of another type, and initializes the result. Returns the creation's
   * entry, which is a new one if it had none and needs one now.
   */
  public @Nullable TeardownEntry acceptResult(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, @Nullable Object result)
      throws Throwable {
    return result != null && result.getClass() == validClass
        ? entry
        : acceptOtherClass(owner, entry, result);
  }

  /** Refuses a value of another type, where nothing is to be done with it. */
  public void checkType(Object result) {
    if (result.getClass() != validClass) {
      validClass = requireType(result).getClass();
    }
  }

  private Object requireType(@Nullable Object result) {
    if (result == null || !Types.fits(result.getClass(), type)) {
      throw invalidResult(result);
    }
    return result;
  }

  private @Nullable TeardownEntry acceptOtherClass(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, @Nullable Object result)
      throws Throwable {
    Object value = requireType(result);
    if (initializer == null || !initializer.appliesTo(service, value.getClass())) {
      validClass = value.getClass();
      return entry;
    }
    return initializer.initialize(service, callsLifecycleMethods, owner, entry, value);
  }

  private ResolutionException invalidResult(@Nullable Object result) {
    String factory =
        (suppliedPoint == null ? "The factory of " : "The factory for " + suppliedPoint + " in ")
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
            + (suppliedPoint == null
                ? "register Optional<" + Types.name(service.key().type()) + ">."
                : "declare and return an Optional."));
  }

  /** Precedes an asynchronous factory, whose work may use the scope from another thread. */
  public static void shareScope(@Nullable TeardownOwner owner) {
    if (owner instanceof DefaultScope scope) {
      scope.share();
    }
  }

  /** Follows the {@code CompletionStage} that an asynchronous factory returned. */
  public AsyncResult follow(@Nullable Object stage) {
    if (stage == null) {
      throw invalidResult(null);
    }
    return new AsyncResult((CompletionStage<?>) stage);
  }

  public @Nullable Object awaitStage(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, @Nullable Object stage)
      throws Throwable {
    return await(owner, entry, follow(stage));
  }

  /** Returns the result, which is still to be checked. */
  public @Nullable Object await(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, AsyncResult result)
      throws Throwable {
    try {
      if (!result.isDone()) {
        AsyncResult.awaitAny(List.of(result));
      }
    } catch (InterruptedException | VirtualMachineError e) {
      abandon(owner, entry, result);
      throw e;
    }
    Throwable failure = result.failure();
    if (failure != null) {
      // It was another thread that was interrupted, so this one must not be marked.
      throw failure instanceof InterruptedException ? creationFailed(failure) : failure;
    }
    return result.value();
  }

  /** Has a result that nobody will take closed, whenever it comes: it may be a connection. */
  public void abandon(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, AsyncResult result) {
    result.whenDone(
        value -> {
          try {
            if (entry != null && closing != Closing.NEVER) {
              addLateResult(entry, value);
              return;
            }
            ResolutionException refusal = register(owner, null, value);
            if (refusal != null && refusal.getSuppressed().length > 0) {
              throw refusal;
            }
          } catch (RuntimeException failure) {
            Log.CORE.warn("Could not close an abandoned " + service, failure);
          }
        });
  }

  private void addLateResult(TeardownEntry entry, @Nullable Object value) {
    TeardownEntry found = withResource(entry.owner, null, value);
    if (found != null
        && found.resource != null
        && found.closer != null
        && !entry.owner.owns(found.resource)) {
      entry.addLateResult(found.resource, found.closer);
    }
  }

  /**
   * Hands a created service to its owner. If that has closed, the service is torn down at once, and
   * the exception to throw is returned.
   */
  public @Nullable ResolutionException register(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry entry, @Nullable Object instance) {
    if (entry == null && (instance == null || instance.getClass() == plainClass)) {
      return null;
    }
    return registerEntry(owner, entry, instance);
  }

  // Compiled plans know the class to expect, and call these in place of register().

  /** Returns the class of the last result, if it was closeable or needed nothing; else null. */
  public @Nullable ResourceClass usualClass() {
    ResourceClass last =
        closing == Closing.NEVER && validClass != Void.class
            ? container.resources.of(validClass)
            : lastClass;
    return last != null
            && (last.kind == ResourceClass.Kind.PLAIN || last.isCloseable())
            && last.type != container.getClass()
            && closing != Closing.BORROWED
            && (closing == Closing.ALWAYS || last.type == validClass)
        ? last
        : null;
  }

  public static boolean isOfClass(@Nullable Object instance, Class<?> type) {
    return instance != null && instance.getClass() == type;
  }

  public @Nullable ResolutionException registerHooks(TeardownOwner owner, TeardownEntry entry) {
    return owner.push(entry) ? null : tearDownAtOnce(entry, owner.closedError());
  }

  public @Nullable ResolutionException registerConstructed(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry begun, AutoCloseable instance) {
    return owner == null
        ? register(null, begun, instance)
        : registerHooks(owner, entryFor(owner, begun, instance, instance));
  }

  public @Nullable ResolutionException registerReturned(
      @Nullable TeardownOwner owner,
      @Nullable TeardownEntry begun,
      AutoCloseable instance,
      ResourceClass usual) {
    if (owner == null || usual.isContainerOwned(instance) || owner.isBorrowed(instance)) {
      return register(owner, begun, instance);
    }
    TeardownEntry entry = entryFor(owner, begun, instance, instance);
    return owner.pushUnlessOwned(entry) ? null : tearDownAtOnce(entry, owner.closedError());
  }

  private TeardownEntry entryFor(
      TeardownOwner owner,
      @Nullable TeardownEntry begun,
      Object resource,
      @Nullable AutoCloseable closer) {
    TeardownEntry entry =
        begun != null ? begun : new TeardownEntry(owner, service, /* takesHooks= */ false);
    entry.resource = resource;
    entry.closer = closer;
    return entry;
  }

  private @Nullable ResolutionException registerEntry(
      @Nullable TeardownOwner owner, @Nullable TeardownEntry begun, @Nullable Object instance) {
    if (owner == null && (callerMayOwn || closing == Closing.BORROWED)) {
      return null;
    }
    TeardownEntry entry =
        withResource(owner != null ? owner : new SingletonAttempt(container), begun, instance);
    if (entry == null
        || (owner != null
            && (closing == Closing.IF_UNOWNED
                ? owner.pushUnlessOwned(entry)
                : owner.push(entry)))) {
      return null;
    }
    return tearDownAtOnce(
        entry,
        owner != null
            ? owner.closedError()
            : new ResolutionException(
                "The factory of "
                    + service
                    + " returned an AutoCloseable or an executor, which nothing would release outside a scope, so it was closed. "
                    + AbstractContainer.OPEN_A_SCOPE));
  }

  /** Nobody gets this service, so its work is not committed even if its scope's was. */
  private static ResolutionException tearDownAtOnce(
      TeardownEntry entry, ResolutionException refusal) {
    if (entry.failure == null) {
      entry.failure = refusal;
    }
    entry.stackOn(null);
    TeardownRunner.report(TeardownRunner.close(entry, entry.owner.failure, null), refusal);
    return refusal;
  }

  /**
   * Returns the entry, or a new one, with what there is to close in the instance. Null if neither
   * exists.
   */
  private @Nullable TeardownEntry withResource(
      TeardownOwner owner, @Nullable TeardownEntry begun, @Nullable Object instance) {
    if (instance == null || closing == Closing.NEVER) {
      return begun;
    }
    ResourceClass resourceClass = lastClass;
    if (resourceClass == null || resourceClass.type != instance.getClass()) {
      resourceClass = classify(instance);
    }
    if (resourceClass.kind == ResourceClass.Kind.OPTIONAL) {
      return withResource(owner, begun, ((Optional<?>) instance).orElse(null));
    }
    if (!resourceClass.isResource()
        || (closing == Closing.IF_UNOWNED
            && (instance == container
                || resourceClass.isContainerOwned(instance)
                || owner.isBorrowed(instance)))) {
      return begun;
    }
    return entryFor(
        owner,
        begun,
        instance,
        closing == Closing.BORROWED ? null : resourceClass.closerOf(instance, service));
  }

  private ResourceClass classify(Object instance) {
    ResourceClass found = container.resources.of(instance.getClass());
    lastClass = found;
    if (found.kind == ResourceClass.Kind.PLAIN) {
      plainClass = found.type;
    }
    return found;
  }

  /**
   * Hands what a failed creation left behind to its owner. Its hooks see the failure, also those
   * added later.
   */
  public void registerFailed(
      Throwable cause,
      @Nullable TeardownOwner owner,
      @Nullable TeardownEntry entry,
      @Nullable Object instance) {
    if (entry != null) {
      entry.failure = cause;
    }
    ResolutionException refusal = register(owner, entry, instance);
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
    for (Class<?> declared : declaredExceptions) {
      if (declared.isInstance(cause)) {
        InstanceOwnership.<RuntimeException>rethrow(cause);
      }
    }
    TeardownRunner.restoreInterrupt(cause instanceof InterruptedException);
    return creationFailed(cause);
  }

  @SuppressWarnings("unchecked") // The cast is erased, so the compiler's check is all that is lost.
  private static <E extends Throwable> void rethrow(Throwable checked) throws E {
    throw (E) checked;
  }

  private ResolutionException creationFailed(Throwable cause) {
    return new ResolutionException(
        "Could not create " + service + ", registered at " + service.site() + ": " + cause, cause);
  }
}
