package dev.tenon;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work, such as a request: it caches scoped services and owns what it created. Safe for
 * use by several threads at once, unless it is {@linkplain ContainerBuilder#confineScopes
 * confined}. Injectable into scoped and transient services.
 *
 * <p>Teardown has two phases: completion ({@link #complete()} or {@link #fail}) and {@link
 * #close()}. Each runs in reverse order of creation, and runs every step once, whatever the others
 * throw. Steps run with the thread's interrupt flag clear, and it is set again afterwards.
 */
public interface Scope extends AutoCloseable {
  /** Returns the unqualified service of this type, as {@link #get(Key)} does. */
  <T> T get(Class<T> type);

  /**
   * Returns a service of any lifetime. Unchecked exceptions from constructors and factories come
   * out unwrapped. A failed creation is not cached.
   *
   * @throws ResolutionException if the key is not registered, a scope input is unset, creation
   *     threw a checked exception or met a cycle, the thread is interrupted while it waits, or this
   *     scope is closed
   */
  <T> T get(Key<T> key);

  /** Sets the unqualified scope input of this type, as {@link #set(Key, Object)} does. */
  <T> Scope set(Class<T> type, T value);

  /**
   * Sets a scope input, and returns this scope. The value stays the caller's and is never closed.
   * Where the input is overridden, the override wins.
   *
   * @throws ResolutionException if the key is not a scope input, already has another value, or this
   *     scope is closed
   */
  <T> Scope set(Key<T> key, T value);

  /**
   * Declares success, and runs the {@code onComplete} hooks and then the {@code afterCommit}
   * actions. It returns only if the work is stored. When a hook throws, later hooks see its
   * exception, and the last one thrown comes out of this method with the failure before it
   * suppressed.
   *
   * <p>Call it again to commit the work done since. While another thread is completing or failing
   * the scope, it waits for that thread, even if interrupted.
   *
   * @throws TeardownException if the scope has failed, with that failure as the cause; if a hook
   *     threw a checked exception; or if the scope was closed without an outcome
   */
  void complete();

  /**
   * Declares failure and runs the {@code onComplete} hooks with it. Returns normally unless a hook
   * throws, which is handled as in {@link #complete()}. After {@code complete()} it undoes nothing,
   * but the hooks that have yet to run see the failure. If it comes from another thread when the
   * last hook has begun, that {@code complete()} still succeeds. A scope keeps its first failure,
   * and after close this method does nothing.
   */
  void fail(Throwable failure);

  /**
   * Returns whether an {@code onComplete} hook threw during the completion phase, whoever started
   * it, or {@link #complete()} found that the scope had failed.
   */
  boolean completionFailed();

  /**
   * Runs the {@code onComplete} hooks that have not run, then the {@code onClose} hooks and the
   * {@code close()} of each {@link AutoCloseable} created here. A scope without an outcome counts
   * as failed. Throws the first exception, with the rest suppressed. Closing twice does nothing.
   *
   * <p>Nothing is closed under a running commit: during completion this method returns at once, and
   * the completing thread closes the scope when its hooks are done.
   *
   * @throws TeardownException if the first exception is checked
   */
  @Override
  void close();

  /**
   * Opens a child scope, which the caller must complete or fail, and close. It has its own scoped
   * services and its own teardown, but shares those named by {@link ContainerBuilder#inherit(Key)}.
   * It sees this scope's inputs unless it sets its own before they are needed.
   *
   * <p>The child is not made current. Until it has an outcome or is given to {@link #wrap}, a
   * singleton's {@code Provider} on this thread throws rather than resolve in another scope. So
   * prefer {@link #inChild}, or {@link #activate()} the child.
   *
   * <p>Closing this scope first closes its open children, newest first and as failed. If another
   * thread is completing or closing one, {@link #close()} returns at once, and that thread closes
   * this scope afterwards.
   *
   * @throws ResolutionException if this scope or its container is closed, or the child would have
   *     more than 64 ancestors
   */
  Scope openChild();

  /**
   * Runs {@code function} in a new, current child scope, as {@link Container#inScope} does in an
   * outermost one. The child commits or rolls back by itself, before this method returns.
   *
   * @throws ResolutionException as {@link #openChild()} does
   */
  <T extends @Nullable Object, E extends Exception> T inChild(ScopeFunction<T, E> function)
      throws E;

  /** Does what {@link Container#injectMembers} does, with this scope's services. */
  void injectMembers(Object object);

  /**
   * Lets any thread use a {@linkplain ContainerBuilder#confineScopes confined} scope from now on,
   * with its ancestors and their children. Does nothing to any other scope. Returns this scope.
   *
   * @throws IllegalStateException if it is confined to another thread
   */
  Scope share();

  /** Makes this scope current on the calling thread, until that thread closes the result. */
  Activation activate();

  /**
   * Returns a task that runs {@code task} with this scope current. It {@linkplain #share() shares}
   * the scope, but does not keep it open.
   */
  Runnable wrap(Runnable task);

  /**
   * Returns a task that calls {@code task} with this scope current. It does not keep the scope
   * open.
   */
  <T extends @Nullable Object> Callable<T> wrap(Callable<T> task);

  /** The time during which a scope is current on one thread. */
  interface Activation extends AutoCloseable {
    /**
     * Restores the scope that was current before, if any. Closing twice does nothing.
     *
     * @throws IllegalStateException if called on another thread than the one that activated the
     *     scope
     */
    @Override
    void close();
  }
}
