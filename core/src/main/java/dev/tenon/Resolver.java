package dev.tenon;

/**
 * A service looked up once, for hot paths. Safe for use by any number of threads.
 *
 * @param <T> the type of service
 */
public interface Resolver<T> {
  /**
   * Resolves the service as {@link Scope#get(Key)} does.
   *
   * @throws ResolutionException also if the scope belongs to another container
   */
  T get(Scope scope);

  /** Resolves the service without a scope, as {@link Container#get(Key)} does. */
  T get();
}
