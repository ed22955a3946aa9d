package dev.tenon;

/** Observes each creation, for timing and tracing. */
@FunctionalInterface
public interface CreationListener {
  /**
   * Called on the creating thread before a service and its missing dependencies are created, so
   * calls nest. Returns the hook to run when that creation ends. An exception from either fails the
   * resolution.
   */
  Teardown.Hook onCreate(ServiceGraph.Service service);
}
