package dev.tenon;

/** A group of registrations. Its {@link Provides} methods, if any, are registered too. */
@FunctionalInterface
public interface ContainerModule {
  /**
   * Adds this module's registrations. Called by {@link ContainerBuilder#install}, once for equal
   * modules.
   */
  void configure(ContainerBuilder builder);
}
