package dev.tenon;

/**
 * Ties thread-local state, such as a logging context, to scopes. Add one with {@link
 * ContainerBuilder#onActivation}. What a listener or its hook throws is logged, and stops nothing.
 */
@FunctionalInterface
public interface ActivationListener {
  /**
   * Returns the hook of an outermost scope. Its children share that hook, and it also surrounds the
   * background tasks that they add. It is asked for when one of them first becomes current, just
   * before that happens. Should two threads race to be first, one's result is dropped.
   */
  Hook hookFor(Scope scope);

  /** Sets thread-local state up, on any thread, and also after its scope has closed. */
  @FunctionalInterface
  interface Hook {
    /**
     * Runs when the scope has become current on this thread. The result is closed when that ends,
     * innermost first.
     */
    Scope.Activation activate();
  }
}
