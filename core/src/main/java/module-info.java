/** Dependency injection with three lifetimes and two-phase teardown. */
@SuppressWarnings("module") // The modules named below are built after this one.
module dev.tenon {
  requires transitive jakarta.inject;
  requires static java.logging;
  requires static org.jspecify;

  exports dev.tenon;
  exports dev.tenon.internal.support to
      dev.tenon.servlet,
      dev.tenon.endpoints,
      dev.tenon.jetty,
      dev.tenon.opentelemetry;
}
