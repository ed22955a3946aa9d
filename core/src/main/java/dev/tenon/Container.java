package dev.tenon;

import dev.tenon.internal.assembly.DefaultContainerBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A checked, immutable set of services, and the owner of its singletons. Safe for use by any number
 * of threads. Injectable, unless you register a {@code Container} yourself.
 */
public interface Container extends AutoCloseable {
  /** Returns an empty builder. */
  static ContainerBuilder builder() {
    return new DefaultContainerBuilder();
  }

  /** Returns the unqualified service of this type, as {@link #get(Key)} does. */
  <T> T get(Class<T> type);

  /**
   * Returns a singleton, an instance, or a new transient that needs no scope. The current scope
   * plays no part. Unchecked exceptions from constructors and factories come out unwrapped.
   *
   * @throws ResolutionException if the key is not registered, the service needs a scope or
   *     teardown, its creation threw a checked exception, or this container is closed
   */
  <T> T get(Key<T> key);

  /**
   * Injects the {@code @Inject} fields and methods of an object that stays the caller's. No
   * lifecycle method is called.
   *
   * @throws WiringException if a member cannot be injected, which {@link
   *     ContainerBuilder#addInjectable} finds at build
   * @throws ResolutionException if a member needs a scope, or this container is closed
   */
  void injectMembers(Object object);

  /** Returns the resolver of the unqualified service of this type. */
  <T> Resolver<T> resolver(Class<T> type);

  /**
   * Looks a service up once, for repeated use. Creates nothing.
   *
   * @throws ResolutionException if the key is not registered or this container is closed
   */
  <T> Resolver<T> resolver(Key<T> key);

  /**
   * Opens a scope, which the caller must complete or fail, and close. The scope is not made
   * current.
   *
   * @throws ResolutionException if this container is closed
   */
  Scope openScope();

  /**
   * Runs {@code function} in a new, current scope and returns its result. If it returns, the scope
   * is completed; if it throws, the scope is failed and that exception is rethrown, with any from
   * teardown suppressed. The scope is closed either way.
   *
   * @throws TeardownException if the function returned but the scope had failed, or as {@link
   *     Scope#complete()} and {@link Scope#close()} do
   */
  <T extends @Nullable Object, E extends Exception> T inScope(ScopeFunction<T, E> function)
      throws E;

  /**
   * Returns the scope of this container that is current on the calling thread.
   *
   * @throws ResolutionException if there is none, or if this thread has since opened a scope that
   *     is still at work and was not made current
   * @see Scope#activate()
   */
  Scope currentScope();

  /**
   * Returns a new builder that holds everything this container was built from. What it builds
   * shares the registered instances and module objects with this container, and no singleton.
   */
  ContainerBuilder toBuilder();

  /** Returns the services and their dependencies as data. */
  ServiceGraph graph();

  /**
   * Completes and closes the singletons, by the rules of {@link Scope}. Until a singleton's own
   * turn it can be resolved, on any thread and in any scope, and so can what needs it. Executors,
   * and the singletons that use them, go first, so that a running task loses nothing. Close open
   * scopes first: they can create nothing new afterwards.
   *
   * <p>While another thread is closing the container, this method waits for it, or for an
   * interrupt. Otherwise closing twice does nothing.
   *
   * @throws TeardownException if the first step to fail threw a checked exception
   */
  @Override
  void close();
}
