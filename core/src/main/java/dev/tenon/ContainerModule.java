package dev.tenon;

/** A group of registrations. Its {@link Provides} methods, if any, are registered too. */
@FunctionalInterface
public interface ContainerModule {
  /** Adds this module's registrations. Called once by each {@link ContainerBuilder#install}. */
  void configure(ContainerBuilder builder);
}
