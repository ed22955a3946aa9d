package dev.tenon;

import java.util.Optional;

/**
 * A registration as {@code build()} is about to use it, after overrides. Changes count only while
 * the hook runs.
 *
 * @see ContainerBuilder#onRegistration
 */
public interface Registration {
  /** Returns the key. For an open generic registration it is the raw class. */
  Key<?> key();

  /** Returns the lifetime. */
  Lifetime lifetime();

  /** Returns the class that is constructed, or nothing if the service is created in another way. */
  Optional<Class<?>> implementation();

  /** Returns where the registration was created, such as {@code App.java:31}. */
  String site();

  /**
   * Changes the lifetime.
   *
   * @throws IllegalStateException for an instance, a scope input, an alias or a collection
   */
  void setLifetime(Lifetime lifetime);

  /** Has the service created by constructing this class, which must fit the key. */
  void setImplementation(Class<?> implementation);

  /** Has the service created by this factory, whose results must fit the key. */
  void setFactory(Factory<?> factory);

  /** Makes {@code build()} report this registration as an error, with this reason. */
  void reject(String reason);
}
